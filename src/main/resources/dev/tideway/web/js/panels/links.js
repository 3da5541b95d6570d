/** The links to vehicles, and a banner for any that is down or has orders waiting. */
/** @import { MapView } from "../map/map.js" */
/** @import { Link, LinkedVehicle } from "../types.js" */
import { byId, el, setChildren, table } from "../dom.js";
import { dateTime, NONE, seconds, sentence } from "../format.js";
import { awaitsApproval, linkedVehicles } from "../links.js";
import { chosen, state, update, watch } from "../store.js";

const HEADINGS = ["Link", "State", "Mode", "Vehicle", "Last fix, UTC", "Orders", "Warnings"];
const MODES = { approval: "On approval", unattended: "Unattended", shadow: "Advises only" };
const NO_LINK = "No link has reported. “tideway link” connects a glider or an autopilot.";
const MAX_NAMED = 8;

/** @param {MapView} map */
export function mountLinks(map) {
  for (const id of ["links", "links-banner"]) {
    byId(id).addEventListener("click", ({ target }) => {
      const chosenId = target instanceof HTMLElement && target.dataset.vehicle;
      if (!chosenId) return;
      update({ chosenId });
      const vehicle = chosen();
      if (vehicle) map.showVehicle(vehicle);
    });
  }
  watch(["links"], () => {
    const rows = state.links.flatMap((link) =>
      link.vehicles.length > 0 ? link.vehicles.map((one) => row(link, one)) : [row(link)],
    );
    setChildren(byId("links"), [
      rows.length > 0 ? table(HEADINGS, rows) : el("p", { class: "empty" }, NO_LINK),
    ]);
    showBanner();
  });
}

function showBanner() {
  const down = state.links.filter((link) => link.state !== "online" || link.fault);
  const waiting = linkedVehicles().filter(awaitsApproval);
  const parts = down
    .slice(0, MAX_NAMED)
    .map(({ name, fault }) =>
      el("span", {}, `The link “${name}” ${fault ? "is failing" : "is offline"}. `),
    );
  if (waiting.length > 0) {
    const named = waiting.slice(0, MAX_NAMED).map(({ vehicle }) => choice(vehicle.id));
    const more = waiting.length > MAX_NAMED ? " and more, under Links" : "";
    parts.push(el("span", {}, "Orders wait for approval: ", ...named, more));
  }
  setChildren(byId("links-banner"), parts);
  byId("links-banner").hidden = parts.length === 0;
  byId("links-banner").classList.toggle("calm", down.length === 0);
  const warned = linkedVehicles().some(({ vehicle }) => vehicle.warnings);
  byId("tab-links")
    .querySelector("b")
    ?.classList.toggle("caution", warned || down.length > 0);
}

/** @param {string} id */
function choice(id) {
  return el("button", { type: "button", class: "inline", "data-vehicle": id }, id);
}

/** @param {Link} link */
function standing(link) {
  if (link.state !== "online") return ["trouble", "Offline"];
  return link.fault ? ["trouble", "Failing"] : ["done", "Online"];
}

/**
 * @param {Link} link
 * @param {LinkedVehicle} vehicle
 */
function ordersInWords(link, vehicle) {
  if (awaitsApproval({ link, vehicle })) return "Wait for approval";
  if (vehicle.waiting) return link.mode === "shadow" ? "Advised" : "Being sent";
  if (vehicle.sent) return "Sent";
  return vehicle.inForce ? "Delivered" : NONE;
}

/**
 * @param {Link} link
 * @param {LinkedVehicle} [vehicle]
 */
function row(link, vehicle) {
  const [tone, words] = standing(link);
  const warnings = [...(link.fault ? [sentence(link.fault)] : []), ...(vehicle?.warnings ?? [])];
  return el(
    "tr",
    {},
    el("td", {}, link.name),
    el("td", {}, el("span", { class: `status ${tone}` }, words)),
    el("td", { class: "tight" }, MODES[link.mode]),
    el("td", {}, vehicle ? choice(vehicle.id) : NONE),
    el("td", { class: "tight" }, vehicle?.fixTime ? dateTime(seconds(vehicle.fixTime)) : NONE),
    el("td", { class: "tight" }, vehicle ? ordersInWords(link, vehicle) : NONE),
    el("td", { class: "wrap caution" }, warnings.join(" ")),
  );
}
