/** All that the page knows. Views watch parts of it, and are redrawn at most once a frame. */
/** @import { Change, Forecast, Link, Plan, Point, Progress, Reachable, Refusal, Session, Skill, Source, Vehicle } from "./types.js" */
/** @import { Draft } from "./draft.js" */
import { seconds } from "./format.js";

const MAX_TRACK_POINTS = 600;
const MAX_REFUSALS = 200;
const MAX_SOLVES = 300;

export const state = {
  // What the service has told. Times that are numbers are epoch seconds.
  /** @type {Session} */
  session: { role: "none" },
  /** @type {"connecting" | "live" | "lost"} */
  connection: "connecting",
  connectionFault: "",
  /** @type {string | null} */
  fault: null,
  /** @type {number | null} */
  clock: null,
  /** @type {Progress | null} */
  playback: null,
  /** @type {Map<string, Vehicle>} */
  vehicles: new Map(),
  /** @type {Forecast[]} */
  forecasts: [],
  /** @type {Source[]} */
  sources: [],
  /** @type {Link[]} */
  links: [],
  /** @type {Skill[]} */
  skills: [],
  /** Rises whenever the forecast or its correction has changed. */
  flowEdition: 0,
  /** @type {Refusal[]} */
  refusals: [],
  refused: 0,
  /** @type {number[][]} */
  warmSolves: [],
  /** @type {number[][]} */
  coldSolves: [],

  // What the pilot has picked.
  /** @type {string | null} */
  chosenId: null,
  /** @type {number | null} The slider's time; null while it follows the clock. */
  pickedTime: null,
  /** @type {Record<string, boolean>} */
  layers: {},
  medium: "water",
  filter: "",
  /** @type {string | null} */
  statusFilter: null,
  /** @type {Draft | null} */
  draft: null,
  /** @type {Plan | null} */
  preview: null,
  /** @type {"goal" | "next-goal" | "zone" | "line" | "start" | null} What a click on the map places. */
  tool: null,
  /** @type {Point[]} The corners of the zone or the line being drawn. */
  corners: [],

  // What the map's layers show, for the legend.
  flowScaleMps: 0,
  /** @type {number | null} */
  correctionMps: null,
  visitNearM: 0,
  /** @type {Reachable | null} */
  reachable: null,
  crowded: false,
  unforecast: false,
};

/** @typedef {keyof typeof state} Part */

/** @type {{parts: Part[], view: () => void}[]} */
const watchers = [];
/** @type {Set<() => void>} */
const due = new Set();

/**
 * Runs a view soon, and again whenever one of the parts has changed.
 * @param {Part[]} parts
 * @param {() => void} view
 */
export function watch(parts, view) {
  watchers.push({ parts, view });
  schedule(view);
}

/** @param {Partial<typeof state>} changes */
export function update(changes) {
  const parts = /** @type {Part[]} */ (Object.keys(changes));
  const changed = parts.filter((part) => changes[part] !== state[part]);
  Object.assign(state, changes);
  for (const watcher of watchers) {
    if (changed.some((part) => watcher.parts.includes(part))) schedule(watcher.view);
  }
}

/** @param {() => void} view Runs in the next frame, once however often it was asked for. */
export function schedule(view) {
  if (due.has(view)) return;
  due.add(view);
  requestAnimationFrame(() => {
    due.delete(view);
    view();
  });
}

export function chosen() {
  return state.chosenId === null ? undefined : state.vehicles.get(state.chosenId);
}

/** The clock; before the first fix, the wall clock or else the start of the newest forecast. */
export function now() {
  if (state.clock !== null) return state.clock;
  const wall = Math.floor(Date.now() / 60_000) * 60;
  const newest = state.forecasts.at(-1);
  const current = !newest || (seconds(newest.start) <= wall && wall <= seconds(newest.end));
  return current ? wall : seconds(newest.start);
}

/** The time that the map shows. */
export function shownTime() {
  return state.pickedTime ?? now();
}

/** @param {Change} change */
export function applyChange(change) {
  if (change.reset) {
    update({ vehicles: new Map(), refusals: [], refused: 0, warmSolves: [], coldSolves: [] });
  }
  update({
    connection: "live",
    fault: change.fault,
    clock: change.clock === null ? null : seconds(change.clock),
    playback: change.playback ?? null,
    vehicles: mergedVehicles(change),
    forecasts: change.forecasts ?? state.forecasts,
    sources: change.sources ?? (change.reset ? [] : state.sources),
    links: change.links ?? (change.reset ? [] : state.links),
    skills: change.skills ?? (change.reset ? [] : state.skills),
    flowEdition: state.flowEdition + (change.flowChanged ? 1 : 0),
    refused: change.refused ?? state.refused,
    refusals: appended(state.refusals, change.refusals, MAX_REFUSALS),
    warmSolves: appended(state.warmSolves, change.warmSolves, MAX_SOLVES),
    coldSolves: appended(state.coldSolves, change.coldSolves, MAX_SOLVES),
  });
}

/**
 * @template T
 * @param {T[]} items
 * @param {T[] | undefined} more
 * @param {number} most
 */
function appended(items, more, most) {
  return more ? items.concat(more).slice(-most) : items;
}

/**
 * A vehicle that has not changed stays the same object, which is how views tell.
 * @param {Change} change
 */
function mergedVehicles({ vehicles = [], removed = [] }) {
  if (vehicles.length + removed.length === 0) return state.vehicles;
  const merged = new Map(state.vehicles);
  removed.forEach((id) => merged.delete(id));
  for (const vehicle of vehicles) {
    const before = merged.get(vehicle.id);
    const track = joinedTrack(before?.track ?? [], vehicle.track);
    merged.set(vehicle.id, { mission: before?.mission, ...vehicle, track });
  }
  return merged;
}

/**
 * @param {Point[]} known
 * @param {Point[]} news Replaces what is known from its first time on.
 */
function joinedTrack(known, news) {
  if (news.length === 0) return known;
  const track = known.filter((point) => point[2] < news[0][2]).concat(news);
  if (track.length <= MAX_TRACK_POINTS) return track;
  // Points go where they lie closest in time, so the old part is not thinned over and over.
  const gapS = (2 * (track[track.length - 1][2] - track[0][2])) / MAX_TRACK_POINTS;
  let keptS = -Infinity;
  return track.filter((point, k) => {
    const keep = point[2] - keptS >= gapS || k === track.length - 1;
    if (keep) keptS = point[2];
    return keep;
  });
}
