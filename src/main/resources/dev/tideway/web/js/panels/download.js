/** Saves the chosen vehicle's waypoints in its own format. */
import { causeOf, request, vehiclePath } from "../api.js";
import { byId, el, find } from "../dom.js";
import { latitude, longitude, seconds, utc } from "../format.js";
import { chosen, state, watch } from "../store.js";
import { complain } from "./notices.js";

const KEEP_FILE_MS = 60_000;

/**
 * @param {string} id
 * @param {string | null} header Where and when the waypoints first lack sea room, as JSON.
 */
function warnOfDanger(id, header) {
  if (header === null) return;
  const { lat, lon, time } = JSON.parse(header);
  complain(
    `The waypoints saved for ${id} risk land or a zone from ${utc(seconds(time))}, ` +
      `near ${latitude(lat, 4)} ${longitude(lon, 4)}. Give it new ones before then.`,
  );
}

export function mountDownload() {
  const choice = find("download-format", HTMLSelectElement);
  const most = find("download-max", HTMLInputElement);
  const format = () => state.session.formats?.[choice.selectedIndex];
  const limit = () => (most.max = String(format()?.maxWaypoints ?? ""));

  watch(["session"], () => {
    choice.replaceChildren(
      ...(state.session.formats ?? []).map(({ name }) => el("option", {}, name)),
    );
    limit();
  });
  watch(["vehicles", "chosenId"], () => (byId("download").hidden = chosen()?.status !== "ok"));
  choice.addEventListener("change", limit);

  byId("download").addEventListener("submit", async (event) => {
    event.preventDefault();
    const [vehicle, wanted] = [chosen(), format()];
    if (!vehicle || !wanted) return;
    try {
      const query = { format: wanted.name, max: most.value };
      const response = await request(vehiclePath(vehicle.id, "waypoints"), { query });
      // Gliders look for their file by its exact name; with a type, browsers add an extension.
      const file = new Blob([await response.blob()], { type: "application/octet-stream" });
      const href = URL.createObjectURL(file);
      el("a", { href, download: wanted.fileName.replace("orders", () => vehicle.id) }).click();
      setTimeout(() => URL.revokeObjectURL(href), KEEP_FILE_MS);
      warnOfDanger(vehicle.id, response.headers.get("Tideway-Danger"));
    } catch (error) {
      complain(`No waypoints for ${vehicle.id}: ${causeOf(error)}.`);
    }
  });
}
