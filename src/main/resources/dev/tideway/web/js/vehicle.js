/** What a vehicle's status, mission and plan mean to a pilot. */
/** @import { Goal, Mission, Plan, Vehicle } from "./types.js" */
import { el } from "./dom.js";
import { distance, duration, percent, seconds } from "./format.js";

/** @typedef {"trouble" | "underway" | "idle" | "done"} Tone */

/** @type {Map<string, {label: string, tone: Tone}>} Those that most need a pilot come first. */
export const STATUSES = new Map([
  ["start-blocked", { label: "Start blocked", tone: "trouble" }],
  ["unreachable", { label: "Unreachable", tone: "trouble" }],
  ["goal-blocked", { label: "Goal blocked", tone: "trouble" }],
  ["outside-forecast", { label: "Outside forecast", tone: "trouble" }],
  ["ok", { label: "Under way", tone: "underway" }],
  ["waiting", { label: "Waiting", tone: "idle" }],
  ["arrived", { label: "Arrived", tone: "done" }],
]);

const WARNINGS = new Map([
  ["silent-vehicle", "no fix for a long time"],
  ["stale-forecast", "the forecast has ended"],
  ["solve-failed", "the last solve failed"],
  ["depth-not-covered", "the forecast lacks the depth or the bathymetry that the mission asks for"],
  ["orders-near-hazard", "its waypoint orders pass dangerously near land or a zone"],
  ["fix-corrected", "its receiver's date is off by a GPS week rollover, and was mended"],
  ["fix-doubted", "its newest fix was too far away to be believed"],
  ["adrift", "it has drifted off since it arrived"],
  ["later-goal-blocked", "the plan stops short of a later goal"],
  ["late-for-window", "it will probably miss its time window"],
  ["no-forecast-here", "the route uses water that has no forecast"],
  ["moved-to-water", "the vehicle or a goal is just ashore by the chart"],
  ["chart-ignored", "the forecast's water is not on the chart, which is ignored"],
]);

/**
 * @param {string} status
 * @returns {{label: string, tone: Tone}}
 */
export function describe(status) {
  return STATUSES.get(status) ?? { label: status, tone: "idle" };
}

/** @param {string} status */
export function statusBadge(status) {
  const { label, tone } = describe(status);
  return el("span", { class: `status ${tone}` }, label);
}

/**
 * Doubts that do not change the status.
 * @param {Plan & {warnings?: string[]}} plan
 */
export function cautions(plan) {
  const warnings = plan.warnings ?? [];
  const outruns = plan.beyondForecast && !warnings.includes("stale-forecast");
  return warnings
    .map((warning) => WARNINGS.get(warning) ?? warning)
    .concat(outruns ? ["the trip outruns the forecast"] : []);
}

/**
 * The reason for the status, then the doubts.
 * @param {Plan & {warnings?: string[]}} plan
 */
export function remarks(plan) {
  return (plan.reason ? [plan.reason] : []).concat(cautions(plan));
}

/**
 * The quantiles of the time of arrival, in epoch seconds.
 * @param {Plan} plan
 */
export function arrival({ status, departure, eta }) {
  // One that is being led out of a zone goes on to its goal. One on its station has no ETA.
  const leadsOn = status === "ok" || status === "start-blocked";
  if (!leadsOn || !departure || !eta?.p90S) return undefined;
  const from = seconds(departure);
  return { early: from + eta.p10S, median: from + eta.p50S, late: from + eta.p90S };
}

/**
 * Its goals and then any station, or the points of its line.
 * @param {Mission | null | undefined} mission
 * @returns {Goal[]}
 */
export function goalsOf(mission) {
  if (mission?.transect) return mission.transect.line;
  const goals = mission?.goals ?? (mission?.goal ? [mission.goal] : []);
  return mission?.hold ? [...goals, mission.hold] : goals;
}

/**
 * What is expected of a station, a line or a time window.
 * @param {Plan} plan
 * @returns {[string, string][]}
 */
export function keepingFacts({ keeping, windowProbability }) {
  /** @type {[string, string][]} */
  const facts =
    windowProbability === undefined ? [] : [["In the window", percent(windowProbability)]];
  if (!keeping) return facts;
  const what = keeping.lap ? "line" : "station";
  if (keeping.lap) {
    facts.push(["Lap", `${keeping.lap} of ${keeping.laps}, ${percent(keeping.progress ?? 0)}`]);
  }
  return facts.concat([
    [`Off ${what}`, distance(keeping.offsetM)],
    [`Mean, next ${duration(keeping.overS)}`, distance(keeping.meanOffsetM)],
    [`Time on ${what}`, percent(keeping.shareWithin)],
  ]);
}

/**
 * The goals that it has yet to visit; once it has arrived, the last. A line is always whole.
 * @param {Vehicle} vehicle
 */
export function goalsLeft({ mission, goalsReached = 0 }) {
  const goals = goalsOf(mission);
  return mission?.transect ? goals : goals.slice(Math.min(goalsReached, goals.length - 1));
}

/** @param {Mission | null | undefined} mission */
export function zonesOf(mission) {
  return mission?.avoid?.features ?? [];
}

/** @param {Vehicle} vehicle */
export function hasPolicy(vehicle) {
  return (vehicle.route?.length ?? 0) > 0;
}
