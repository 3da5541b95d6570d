/** The vehicles, with their tracks, routes, goals and zones. Detail drops away as the view fills. */
/** @import { Part } from "../store.js" */
/** @import { Vehicle } from "../types.js" */
/** @import { Tone } from "../vehicle.js" */
/** @import { Pen } from "./canvas-layer.js" */
/** @import { Frame } from "./frame.js" */
import { chosen, state, update } from "../store.js";
import { describe, goalsLeft, goalsOf, zonesOf } from "../vehicle.js";
import { canvasLayer } from "./canvas-layer.js";
import { placeAt } from "./frame.js";
import {
  circle,
  drawObjective,
  drawRoute,
  drawZone,
  fill,
  label,
  pathOf,
  stroke,
} from "./marks.js";
import { INK } from "./palette.js";

const MAX_ROUTES = 150;
const MAX_NAMES = 60;
const NAME_CHARS = 18;

/** @type {Record<Tone, Path2D>} The same shapes as in the table. A dart points north. */
const SHAPES = {
  underway: new Path2D("M0 -9 6.5 7 0 3.5 -6.5 7z"),
  done: new Path2D("M-5 0a5 5 0 1 0 10 0a5 5 0 1 0 -10 0"),
  idle: new Path2D("M-4.5 -4.5h9v9h-9z"),
  trouble: new Path2D("M0 -7.5 7.5 0 0 7.5 -7.5 0z"),
};

/** @type {Part[]} */
const PARTS = ["vehicles", "chosenId", "layers", "pickedTime", "draft"];

/** @param {L.Map} map */
export function addFleetLayer(map) {
  canvasLayer(map, "fleet", PARTS, (pen, frame) => {
    const picked = chosen();
    const others = [...state.vehicles.values()].filter(
      (vehicle) => vehicle !== picked && isInView(frame, vehicle),
    );
    const crowded = others.length > MAX_ROUTES;
    update({ crowded });
    if (!crowded) {
      drawZones(pen, frame, others);
      others.forEach((vehicle) => drawPassage(pen, frame, vehicle, INK.route, picked ? 0.6 : 0.8));
    }
    // A crowd must hide neither the chosen vehicle's route nor the vehicles in trouble.
    const troubled = others.filter(isInTrouble);
    const rest = others.filter((vehicle) => !isInTrouble(vehicle));
    rest.forEach((vehicle) => drawMarker(pen, frame, vehicle, crowded ? 0.6 : 1));
    if (picked) {
      if (state.draft?.id !== picked.id) drawZones(pen, frame, [picked]);
      drawPassage(pen, frame, picked, INK.chosen, 1);
    }
    troubled.forEach((vehicle) => drawMarker(pen, frame, vehicle, 1));
    if (picked) drawMarker(pen, frame, picked, 1.25);
    const named = others.length <= MAX_NAMES ? others : [];
    drawNames(pen, frame, picked ? [picked, ...named] : named);
  });
}

/** @param {Vehicle} vehicle */
function isInTrouble({ status }) {
  return describe(status).tone === "trouble";
}

/**
 * @param {Frame} frame
 * @param {Vehicle} vehicle
 */
function isInView(frame, vehicle) {
  return (
    (vehicle.fix !== undefined && frame.shows(frame.at(vehicle.fix))) ||
    goalsOf(vehicle.mission).some((goal) => frame.shows(frame.at(goal))) ||
    (vehicle.route ?? []).some(([lat, lon]) => frame.shows(frame.at({ lat, lon })))
  );
}

/**
 * Fleets tend to share their zones, and one that is drawn many times would turn opaque.
 * @param {Pen} pen
 * @param {Frame} frame
 * @param {Vehicle[]} vehicles
 */
function drawZones(pen, frame, vehicles) {
  const zones = vehicles.flatMap((vehicle) => zonesOf(vehicle.mission));
  const distinct = new Map(zones.map((zone) => [JSON.stringify(zone), zone]));
  distinct.forEach((zone) => drawZone(pen, frame, zone, vehicles[0] === chosen() ? 1 : 0.6));
}

/**
 * @param {Pen} pen
 * @param {Frame} frame
 * @param {Vehicle} vehicle
 * @param {string} colour
 * @param {number} alpha
 */
function drawPassage(pen, frame, vehicle, colour, alpha) {
  const isChosen = vehicle.id === state.chosenId;
  const width = isChosen ? 2.4 : 1.4;
  if (state.layers.tracks) {
    stroke(pen, pathOf(frame, [vehicle.track]), {
      colour,
      width: 1.2,
      alpha: 0.75 * alpha,
      dash: [4, 4],
    });
  }
  if (isChosen) drawRoute(pen, frame, vehicle, { colour: INK.ground, width: 4.5, alpha: 0.55 });
  drawRoute(pen, frame, vehicle, { colour, width, alpha });
  const goals = goalsLeft(vehicle);
  const firstNumber = goalsOf(vehicle.mission).length - goals.length + 1;
  drawObjective(
    pen,
    frame,
    vehicle.mission ?? {},
    goals,
    { colour, width: 1.5, alpha },
    firstNumber,
  );
  if (isChosen && vehicle.forecastEnds) {
    const [x, y] = frame.at(vehicle.forecastEnds);
    label(pen, "forecast ends", [x + 10, y + 12], colour);
  }
  const { pickedTime } = state;
  const then =
    pickedTime !== null &&
    (placeAt(vehicle.route ?? [], pickedTime) ?? placeAt(vehicle.track, pickedTime));
  if (then) {
    fill(pen, circle(frame.at(then), 4.5), INK.ground);
    stroke(pen, circle(frame.at(then), 4.5), { colour, width: 2 });
  }
}

/**
 * @param {Pen} pen
 * @param {Frame} frame
 * @param {Vehicle} vehicle
 * @param {number} size
 */
function drawMarker(pen, frame, vehicle, size) {
  if (!vehicle.fix) return;
  const { tone } = describe(vehicle.status);
  const isChosen = vehicle.id === state.chosenId;
  const shape = SHAPES[tone];
  pen.save();
  pen.translate(...frame.at(vehicle.fix));
  pen.scale(size, size);
  if (tone === "underway") pen.rotate(((vehicle.headingDeg ?? 0) * Math.PI) / 180);
  if (isChosen) stroke(pen, circle([0, 0], 12), { colour: INK.chosen, alpha: 0.8 });
  if (size >= 1) stroke(pen, shape, { colour: INK.ground, width: 3 });
  fill(pen, shape, isChosen && tone === "underway" ? INK.chosen : INK[tone]);
  pen.restore();
}

/**
 * A name that would cover an earlier one is left out.
 * @param {Pen} pen
 * @param {Frame} frame
 * @param {Vehicle[]} vehicles
 */
function drawNames(pen, frame, vehicles) {
  /** @type {{x: number, y: number, width: number}[]} */
  const taken = [];
  for (const { id, fix } of vehicles) {
    if (!fix) continue;
    const isChosen = id === state.chosenId;
    const name = id.length > NAME_CHARS ? `${id.slice(0, NAME_CHARS - 1)}…` : id;
    const { width } = pen.measureText(name);
    const [markerX, markerY] = frame.at(fix);
    const [x, y] = [markerX - width / 2, markerY + (isChosen ? 25 : 18)];
    if (!taken.some((o) => Math.abs(o.y - y) < 13 && x < o.x + o.width && o.x < x + width)) {
      taken.push({ x, y, width });
      label(pen, name, [x, y], isChosen ? INK.chosen : INK.label);
    }
  }
}
