/** A few noisy flights for each vehicle in view: the spread of where it may go. */
/** @import { Point, Vehicle } from "../types.js" */
import { coalesced, json, vehiclePath } from "../api.js";
import { state, watch } from "../store.js";
import { hasPolicy } from "../vehicle.js";
import { canvasLayer } from "./canvas-layer.js";
import { Frame, placeAt } from "./frame.js";
import { circle, fill, pathOf, stroke } from "./marks.js";
import { INK } from "./palette.js";

/** With more vehicles than this in view, only the chosen one's spread is flown. */
const MAX_SPREADS = 24;
const FLIGHTS = 12;

/** @param {L.Map} map */
export function addSpreadLayer(map) {
  /** @type {Map<string, {vehicle: Vehicle, flights: Point[][]}>} Least recently flown first. */
  const spreads = new Map();

  const repaint = canvasLayer(map, "spread", ["chosenId", "pickedTime"], (pen, frame) => {
    for (const [id, { flights }] of spreads) {
      const colour = id === state.chosenId ? INK.chosen : INK.route;
      for (const flight of flights) {
        stroke(pen, pathOf(frame, [flight]), { colour, alpha: 0.13 });
        const place = state.pickedTime === null ? undefined : placeAt(flight, state.pickedTime);
        if (place) fill(pen, circle(frame.at(place), 1.6), colour, 0.8);
      }
    }
  });

  /** One vehicle a turn, so that the service is never asked for a burst of flights. */
  const refresh = coalesced(async () => {
    if (state.connection !== "live") return;
    const wanted = worthFlying(new Frame(map));
    for (const [id, { vehicle }] of spreads) {
      if (wanted.get(id)?.mission !== vehicle.mission) {
        spreads.delete(id);
        repaint();
      }
    }
    const next = [...wanted.keys()]
      .filter((id) => !spreads.has(id))
      .concat([...spreads.keys()])
      .find((id) => spreads.get(id)?.vehicle !== wanted.get(id));
    const vehicle = next === undefined ? undefined : wanted.get(next);
    if (!vehicle) return;
    /** @type {{flights: Point[][]}} */
    const { flights } = await json(vehiclePath(vehicle.id, "flights"), {
      query: { count: FLIGHTS },
    });
    spreads.delete(vehicle.id);
    spreads.set(vehicle.id, { vehicle, flights });
    repaint();
    refresh();
  }, 120);

  map.on("moveend", refresh);
  watch(["vehicles", "chosenId", "layers", "connection"], refresh);
}

/** @param {Frame} frame */
function worthFlying(frame) {
  const inView = [...state.vehicles.values()].filter(
    (vehicle) =>
      state.layers.spread &&
      hasPolicy(vehicle) &&
      (vehicle.id === state.chosenId || (vehicle.fix && frame.shows(frame.at(vehicle.fix)))),
  );
  const few = inView.filter(({ id }) => inView.length <= MAX_SPREADS || id === state.chosenId);
  return new Map(few.map((vehicle) => [vehicle.id, vehicle]));
}
