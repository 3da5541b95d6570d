/** Keeps a layer's data in step with the view, asking the service only when the question changes. */
/** @import { Part } from "../store.js" */
/** @import { Lattice } from "../types.js" */
import { coalesced, json, Refused } from "../api.js";
import { iso } from "../format.js";
import { chosen, now, state, watch } from "../store.js";
import { Frame } from "./frame.js";

/**
 * @typedef {object} Question
 * @property {string} path
 * @property {Lattice} lattice
 * @property {Record<string, string | number>} query
 * @property {unknown} edition Changes when the same request would get another answer.
 */

/**
 * @template T
 * @param {L.Map} map
 * @param {Part[]} parts What the question depends on, besides the view.
 * @param {(frame: Frame) => Question | undefined} ask None while there is nothing to show.
 * @param {(answer: (T & {lattice: Lattice}) | undefined) => void} take
 */
export function sampled(map, parts, ask, take) {
  let asked = "";
  const refresh = coalesced(async () => {
    if (state.connection !== "live") {
      asked = "";
      return;
    }
    const question = ask(new Frame(map));
    const key = JSON.stringify(question ?? null);
    if (key === asked) return;
    try {
      /** @type {T | null | undefined} */
      const answer =
        question &&
        (await json(question.path, { query: { ...question.lattice, ...question.query } }));
      asked = key;
      take(question && answer ? { ...answer, lattice: question.lattice } : undefined);
    } catch (error) {
      // The last picture would pass for the answer. A lost connection has its own banner.
      if (error instanceof Refused) take(undefined);
      asked = "";
      throw error;
    }
  }, 100);
  map.on("moveend", refresh);
  watch([...parts, "connection"], refresh);
}

/** The time shown. While it follows the clock it moves by the minute, which spares the service. */
export function timeQuery() {
  return { time: iso(state.pickedTime ?? 60 * Math.ceil(now() / 60)) };
}

/** Whether the map shows currents or wind: whichever the chosen vehicle feels, if it is there. */
export function shownMedium() {
  const mission = chosen()?.mission;
  const media = state.forecasts.map((forecast) => forecast.medium);
  const wanted = mission ? (mission.medium ?? "water") : state.medium;
  return media.includes(wanted) ? wanted : media[0];
}

/**
 * Which flow to ask for. A vehicle is named only if it feels another than the surface's.
 * @returns {Record<string, string>}
 */
export function flowQuery() {
  const vehicle = chosen();
  const medium = shownMedium();
  const mission = vehicle?.mission ?? {};
  const ownFlow = mission.depthM || mission.diveDepthM || mission.minWaterDepthM;
  return vehicle && ownFlow && medium === (mission.medium ?? "water")
    ? { vehicle: vehicle.id }
    : { medium };
}

/** @type {Part[]} What {@link flowQuery} depends on. */
export const FLOW_PARTS = ["forecasts", "chosenId", "vehicles", "medium"];

export function forecastEdition() {
  return state.forecasts.map((forecast) => forecast.id).join();
}
