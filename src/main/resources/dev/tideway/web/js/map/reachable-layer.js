/** For the chosen vehicle: where it can be by the time shown, and where it would drift. */
/** @import { Reachable } from "../types.js" */
import { coalesced, json, vehiclePath } from "../api.js";
import { iso, seconds } from "../format.js";
import { chosen, state, update, watch } from "../store.js";
import { canvasLayer } from "./canvas-layer.js";
import { fill, pathOf, stroke } from "./marks.js";
import { INK } from "./palette.js";
import { forecastEdition } from "./sampled.js";

/** @param {L.Map} map */
export function addReachableLayer(map) {
  canvasLayer(map, "reachable", ["reachable"], (pen, frame) => {
    for (const { properties, geometry } of state.reachable?.features ?? []) {
      const isArea = geometry.type === "MultiPolygon";
      const lines = isArea ? geometry.coordinates.flat() : geometry.coordinates;
      const path = pathOf(
        frame,
        lines.map((line) => line.map(([lon, lat]) => [lat, lon])),
      );
      const colour = properties.kind === "reach" ? INK.reachable : INK.adrift;
      if (isArea) fill(pen, path, colour, 0.12);
      stroke(pen, path, { colour, width: 1.5, dash: properties.confidence === 0.5 ? [5, 4] : [] });
    }
  });

  let asked = "";
  const refresh = coalesced(async () => {
    const vehicle = state.layers.reachable ? chosen() : undefined;
    const fix = vehicle?.mission ? vehicle.fix : undefined;
    const { pickedTime } = state;
    /** @type {Record<string, string>} */
    const query =
      fix && pickedTime !== null && pickedTime > seconds(fix.time) ? { by: iso(pickedTime) } : {};
    const key = JSON.stringify(
      fix && [vehicle?.id, fix, vehicle?.mission, query, forecastEdition()],
    );
    if (key === asked || state.connection !== "live") return;
    /** @type {Reachable | null} */
    let reachable = null;
    try {
      if (vehicle && fix) reachable = await json(vehiclePath(vehicle.id, "reachable"), { query });
      asked = key;
    } finally {
      // The last picture would pass for the answer.
      update({ reachable });
    }
  }, 1000);
  watch(["vehicles", "chosenId", "layers", "connection", "pickedTime", "forecasts"], refresh);
}
