/** A mission that the pilot is changing. Nothing reaches the vehicle until it is sent. */
/** @import { Goal, Mission, Place, Point, Vehicle, Waypoint, Zone } from "./types.js" */
import { iso, wrapLon } from "./format.js";
import { tell } from "./panels/notices.js";
import { shownTime, state, update } from "./store.js";
import { goalsLeft, zonesOf } from "./vehicle.js";

/**
 * @typedef {object} Draft
 * @property {string} id The vehicle.
 * @property {boolean} isNew Whether the pilot has yet to name the vehicle.
 * @property {Mission} base The mission in force, whose other fields are kept.
 * @property {"goals" | "hold" | "transect"} task What the places are for.
 * @property {Goal[]} goals The places. The last is a hold's station; all are a transect's line.
 * @property {string} [until] When a hold ends.
 * @property {number} [widthM] Of a transect, as are the laps.
 * @property {number} [laps]
 * @property {Zone[]} zones
 * @property {number} [speedMps] Absent for a vehicle with several speeds.
 * @property {Waypoint} [start] Where a preview begins while the vehicle has sent no fix.
 */

const DEFAULT_SPEED_MPS = 0.5;

/** @param {Vehicle} [vehicle] None for a vehicle that the service has not heard of. */
export function beginDraft(vehicle) {
  /** @type {Mission} */
  const base = vehicle?.mission ?? { speedMps: DEFAULT_SPEED_MPS };
  update({
    preview: null,
    draft: {
      id: vehicle?.id ?? "",
      isNew: !vehicle,
      base,
      task: base.transect ? "transect" : base.hold ? "hold" : "goals",
      goals: vehicle ? goalsLeft(vehicle).map((goal) => ({ ...goal, until: undefined })) : [],
      until: base.hold?.until,
      widthM: base.transect?.widthM,
      laps: base.transect?.laps,
      zones: zonesOf(base),
      speedMps: base.speedMps,
      start: base.start,
    },
  });
}

/** @param {Partial<Draft>} changes */
export function editDraft(changes) {
  if (state.draft) update({ draft: { ...state.draft, ...changes }, preview: null });
}

export function endDraft() {
  update({ draft: null, preview: null, tool: null, corners: [] });
}

/**
 * Chooses a vehicle, unless that would hide a draft that has not been sent.
 * @param {string} id
 */
export function chooseVehicle(id) {
  if (state.draft) tell("Send or discard the mission that you are editing first.");
  else update({ chosenId: id });
  return !state.draft;
}

/** @param {typeof state.tool} tool */
export function takeTool(tool) {
  update({ tool, corners: [] });
}

/**
 * Uses the tool in hand at a place.
 * @param {Place} at Its longitude may be in any range.
 */
export function useTool(at) {
  const { draft, tool } = state;
  if (!draft) return;
  const place = { lat: rounded(at.lat), lon: rounded(wrapLon(at.lon)) };
  const goal = { radiusM: draft.goals.at(-1)?.radiusM, ...place };
  if (tool === "zone" || tool === "line") {
    update({ corners: [...state.corners, [place.lat, place.lon]] });
    return;
  }
  if (tool === "goal") editDraft({ goals: [goal], task: draft.task === "hold" ? "hold" : "goals" });
  if (tool === "next-goal") editDraft({ goals: [...draft.goals, goal] });
  if (tool === "start") editDraft({ start: { ...place, time: iso(shownTime()) } });
  takeTool(null);
}

/** How many corners the tool in hand needs. */
export function leastCorners() {
  return state.tool === "line" ? 2 : 3;
}

/**
 * Turns the corners drawn so far into a zone or a line, if they are enough.
 * @param {boolean} closed Whether a line goes back to its first point, as a zone always does.
 */
export function finishShape(closed) {
  const { draft, corners } = state;
  if (!draft || corners.length < leastCorners()) return;
  if (state.tool === "line") {
    const line = closed && corners.length > 2 ? [...corners, corners[0]] : corners;
    editDraft({ task: "transect", goals: line.map(([lat, lon]) => ({ lat, lon })) });
    takeTool(null);
    return;
  }
  const ring = [...corners, corners[0]].map(([lat, lon]) => [lon, lat]);
  /** @type {Zone} */
  const zone = {
    type: "Feature",
    properties: {},
    geometry: { type: "Polygon", coordinates: [ring] },
  };
  editDraft({ zones: [...draft.zones, zone] });
  takeTool(null);
}

/** @param {number} degrees */
function rounded(degrees) {
  return Number(degrees.toFixed(5));
}

/**
 * Whether it has the places that its task needs.
 * @param {Draft} draft
 */
export function isComplete({ task, goals }) {
  return goals.length >= (task === "transect" ? 2 : 1);
}

/**
 * Where the draft's plan begins: at the vehicle's last fix, if it has sent one.
 * @param {Draft} draft
 */
export function startOf(draft) {
  return state.vehicles.get(draft.id)?.fix ?? draft.start;
}

/**
 * @param {Draft} draft
 * @returns {Mission}
 */
export function missionOf({ base, task, goals, until, widthM, laps, zones, speedMps, start }) {
  const visits = { goals, hold: goals.slice(0, -1), transect: [] }[task];
  const last = goals.at(-1);
  const line = goals.map(({ lat, lon }) => ({ lat, lon }));
  return {
    ...base,
    goal: visits.length === 1 ? visits[0] : undefined,
    goals: visits.length > 1 ? visits : undefined,
    hold:
      task === "hold" && last
        ? { lat: last.lat, lon: last.lon, radiusM: last.radiusM, until }
        : undefined,
    transect: task === "transect" ? { ...base.transect, line, widthM, laps } : undefined,
    avoid: zones.length > 0 ? { type: "FeatureCollection", features: zones } : undefined,
    speedMps,
    start,
  };
}
