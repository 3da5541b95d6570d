/** The fleet at a glance, its clock, and whether what is shown can be trusted. */
import { button, byId, setText } from "../dom.js";
import { fullUtc, sentence } from "../format.js";
import { state, update, watch } from "../store.js";
import { describe, STATUSES } from "../vehicle.js";

const CONNECTION_WORDS = { connecting: "Connecting", live: "Live", lost: "Reconnecting" };

export function mountHeader() {
  mountCounts();
  watch(["clock"], () => setText(byId("clock"), state.clock === null ? "" : fullUtc(state.clock)));
  watch(["connection", "connectionFault", "fault", "playback"], showConnection);
}

/** Each count is also a filter for the table. */
function mountCounts() {
  const counts = [...STATUSES].map(([status, { label, tone }]) => {
    const toggle = () => update({ statusFilter: state.statusFilter === status ? null : status });
    return { status, label, element: button("", { class: `status ${tone}` }, toggle) };
  });
  byId("counts").append(...counts.map((count) => count.element));
  watch(["vehicles", "statusFilter"], () => {
    const statuses = [...state.vehicles.values()].map((vehicle) => vehicle.status);
    for (const { status, label, element } of counts) {
      const count = statuses.filter((other) => other === status).length;
      setText(element, `${count} ${label.toLowerCase()}`);
      element.hidden = count === 0 && state.statusFilter !== status;
      element.ariaPressed = String(state.statusFilter === status);
    }
    const troubled = statuses.filter((status) => describe(status).tone === "trouble").length;
    document.title = troubled > 0 ? `(${troubled}) Tideway` : "Tideway";
  });
}

function showConnection() {
  const { connection, connectionFault, fault, playback } = state;
  setText(
    byId("connection"),
    connection === "live" && playback ? "Replay" : CONNECTION_WORDS[connection],
  );
  byId("connection").classList.toggle("live", connection === "live");
  let warning = fault ? `The service is failing: ${fault}` : "";
  if (connection === "lost") {
    const cause = connectionFault ? sentence(connectionFault) : "No contact with the service.";
    warning = `${cause} What you see may be out of date; the page keeps trying.`;
  }
  setText(byId("banner"), warning);
  byId("banner").hidden = warning === "";
}
