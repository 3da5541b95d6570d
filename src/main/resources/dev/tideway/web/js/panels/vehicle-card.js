/** The chosen vehicle: when it will arrive, what it is told to do, and the ways to change that. */
/** @import { MapView } from "../map/map.js" */
/** @import { Vehicle } from "../types.js" */
import { causeOf, request, vehiclePath } from "../api.js";
import { byId, el, onClick, setChildren, setText } from "../dom.js";
import { beginDraft, takeTool } from "../draft.js";
import * as format from "../format.js";
import { chosen, now, state, update, watch } from "../store.js";
import { arrival, goalsOf, keepingFacts, remarks, statusBadge } from "../vehicle.js";
import { complain, tell } from "./notices.js";

/** @param {MapView} map */
export function mountVehicleCard(map) {
  /** @param {typeof state.tool} tool */
  function edit(tool) {
    beginDraft(chosen());
    takeTool(tool);
  }
  onClick("set-goal", () => edit("goal"));
  onClick("draw-zone", () => edit("zone"));
  onClick("edit-mission", () => edit(null));
  onClick("forget-fix", forgetFix);
  onClick("vehicle-close", () => update({ chosenId: null }));
  onClick("vehicle-show", () => {
    const vehicle = chosen();
    if (vehicle) map.showVehicle(vehicle);
  });
  watch(["vehicles", "chosenId", "clock", "draft"], show);
}

async function forgetFix() {
  const vehicle = chosen();
  if (!vehicle?.fix) return;
  const { id, fix } = vehicle;
  const when = format.utc(format.seconds(fix.time));
  if (!confirm(`Forget the fix of ${id} at ${when}? It is then planned from the one before.`))
    return;
  try {
    await request(vehiclePath(id, "fix"), { method: "DELETE" });
    tell(`The last fix of ${id} is forgotten.`);
  } catch (error) {
    complain(`The fix of ${id} was not forgotten: ${causeOf(error)}.`);
  }
}

function show() {
  const vehicle = chosen();
  byId("vehicle").hidden = !vehicle || state.draft !== null;
  if (!vehicle) return;
  setText(byId("vehicle-name"), vehicle.id);
  byId("forget-fix").hidden = !vehicle.fix;
  setChildren(byId("vehicle-status"), [statusBadge(vehicle.status)]);
  setChildren(
    byId("vehicle-notes"),
    remarks(vehicle).map((words) => el("p", { class: "note" }, format.sentence(words))),
  );
  setChildren(byId("vehicle-arrival"), arrivalLines(vehicle));
  setChildren(
    byId("vehicle-facts"),
    facts(vehicle).flatMap(([name, value]) =>
      value
        ? el(
            "div",
            { class: name === "Position" ? "wide" : "" },
            el("dt", {}, name),
            el("dd", {}, value),
          )
        : [],
    ),
  );
}

/** @param {Vehicle} vehicle */
function arrivalLines(vehicle) {
  const times = arrival(vehicle);
  const hold = vehicle.mission?.hold;
  if (!times && hold && vehicle.status === "ok") {
    const until = hold.until ? `until ${format.utc(format.seconds(hold.until))}` : "with no end";
    return [el("strong", {}, "Holding station"), el("span", {}, until)];
  }
  if (!times) return [];
  const left = times.median - now();
  const when =
    left >= 0 ? `Arrives in ${format.duration(left)}` : `Was due ${format.duration(-left)} ago`;
  return [
    el("span", {}, when),
    el("strong", {}, format.utc(times.median)),
    el("span", {}, `p10 ${format.dayTime(times.early)} to p90 ${format.utc(times.late)}`),
  ];
}

/** @param {NonNullable<Vehicle["gain"]>} gain */
function gainInWords({ savedS, probability }) {
  const saved = `${format.duration(Math.abs(savedS))} ${savedS < 0 ? "slower" : "quicker"}`;
  return `${saved}; first in ${format.percent(probability)}`;
}

/**
 * @param {Vehicle} vehicle
 * @returns {[string, string | false | null | undefined][]}
 */
function facts(vehicle) {
  const { fix, headingDeg, speedMps, arrivalProbability, estimatedSpeedMps, energyJ } = vehicle;
  const goals = vehicle.mission?.transect ? 0 : goalsOf(vehicle.mission).length;
  const chance = vehicle.mission?.hold ? "Chance to stay afloat" : "Chance to arrive";
  return [
    ["Steer", speedMps === 0 ? "Drift" : headingDeg !== undefined && format.heading(headingDeg)],
    ["Speed", speedMps !== undefined && format.speed(speedMps)],
    ...keepingFacts(vehicle),
    [chance, arrivalProbability !== undefined && format.percent(arrivalProbability)],
    ["Against straight", vehicle.gain && gainInWords(vehicle.gain)],
    ["Position", fix && format.position(fix)],
    ["Last fix", fix && `${format.duration(now() - format.seconds(fix.time))} ago`],
    ["Forecast", vehicle.forecastId],
    ["Policy", vehicle.policySeq ? `no. ${vehicle.policySeq}` : null],
    ["Learned speed", estimatedSpeedMps ? format.speed(estimatedSpeedMps) : null],
    ["Energy to go", energyJ ? format.energy(energyJ) : null],
    ["Goals visited", goals > 1 && `${vehicle.goalsReached ?? 0} of ${goals}`],
  ];
}
