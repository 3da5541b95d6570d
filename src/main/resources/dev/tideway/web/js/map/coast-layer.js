/** The chart and the forecast's edge, as the planner sees them, under meridians and parallels. */
/** @import { Lattice, Point, Zone } from "../types.js" */
/** @import { Pen } from "./canvas-layer.js" */
/** @import { Frame } from "./frame.js" */
import { latitude, longitude } from "../format.js";
import { chosen, state, update } from "../store.js";
import { canvasLayer } from "./canvas-layer.js";
import { drawZone, fill, stroke } from "./marks.js";
import { INK } from "./palette.js";
import { FLOW_PARTS, flowQuery, forecastEdition, sampled, shownMedium } from "./sampled.js";

/** @typedef {Record<"land" | "covered" | "unforecast" | "ownWater", Point[][]>} Coast */
/** @typedef {{names: string[], land: Point[][], shoals: Point[][], zones: Zone[]}} Chart */

const HATCH_PIXELS = 7;
const GRID_STEPS_DEG = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30];
const LEAST_GRID_PIXELS = 150;

/** @param {L.Map} map */
export function addCoastLayer(map) {
  /** @type {Coast | undefined} */
  let coast;
  /** @type {(Chart & {lattice: Lattice}) | undefined} */
  let chart;

  const repaint = canvasLayer(map, "coast", ["session"], (pen, frame) => {
    if (coast) drawCoast(pen, frame, coast);
    if (chart) drawChart(pen, frame, chart, coast);
    drawGraticule(pen, frame);
  });
  const repaintZones = canvasLayer(
    map,
    "standing-zones",
    ["pickedTime", "vehicles"],
    (pen, frame) => chart?.zones.forEach((zone) => drawZone(pen, frame, zone, 0.7)),
  );

  sampled(
    map,
    FLOW_PARTS,
    (frame) =>
      state.forecasts.length > 0
        ? {
            path: "map/coast",
            lattice: frame.lattice(2, 500_000),
            query: flowQuery(),
            edition: forecastEdition(),
          }
        : undefined,
    (/** @type {Coast | undefined} */ answer) => {
      coast = answer;
      update({ unforecast: Boolean(answer?.unforecast.length) });
      repaint();
    },
  );
  sampled(
    map,
    FLOW_PARTS,
    (frame) => {
      const { vehicle } = flowQuery();
      return {
        path: "map/chart",
        lattice: frame.lattice(2, 500_000),
        query: /** @type {Record<string, string>} */ (vehicle ? { vehicle } : {}),
        edition: [
          // A replay learns its chart only with its first forecast.
          !chart?.names.length && state.forecasts.length > 0,
          vehicle && chosen()?.mission?.minWaterDepthM,
        ],
      };
    },
    (/** @type {(Chart & {lattice: Lattice}) | undefined} */ answer) => {
      chart = answer;
      repaint();
      repaintZones();
    },
  );
}

/**
 * @param {Frame} frame
 * @param {Point[][]} rings
 */
function shapeOf(frame, rings) {
  const path = new Path2D();
  frame.traceRings(path, rings);
  return path;
}

/**
 * @param {Frame} frame
 * @param {Path2D} shape
 */
function allBut(frame, shape) {
  const rest = new Path2D(shape);
  rest.rect(0, 0, frame.width, frame.height);
  return rest;
}

/** Map tiles and a wind show through the land. */
function landOpacity() {
  return state.session.tiles || shownMedium() === "air" ? 0.35 : 1;
}

/**
 * @param {Pen} pen
 * @param {Frame} frame
 * @param {Coast} coast
 */
function drawCoast(pen, frame, coast) {
  const [land, covered] = [shapeOf(frame, coast.land), shapeOf(frame, coast.covered)];
  const opacity = state.session.tiles ? 0.35 : 1;
  fill(pen, allBut(frame, covered), INK.ground, opacity);
  hatch(pen, frame, shapeOf(frame, coast.unforecast), opacity);
  fill(pen, land, INK.land, opacity);
  stroke(pen, land, { colour: INK.shore });
  stroke(pen, covered, { colour: INK.edge, width: 2 });
}

/**
 * @param {Pen} pen
 * @param {Frame} frame
 * @param {Path2D} shape
 * @param {number} opacity
 */
function hatch(pen, frame, shape, opacity) {
  const lines = new Path2D();
  for (let x = -frame.height; x < frame.width; x += HATCH_PIXELS) {
    lines.moveTo(x, 0);
    lines.lineTo(x + frame.height, frame.height);
  }
  fill(pen, shape, INK.ground, opacity);
  pen.save();
  pen.clip(shape, "evenodd");
  stroke(pen, lines, { colour: INK.edge });
  pen.restore();
}

/**
 * Where the forecast's own coast decides, its water is not painted over.
 * @param {Pen} pen
 * @param {Frame} frame
 * @param {Chart & {lattice: Lattice}} chart
 * @param {Coast | undefined} coast
 */
function drawChart(pen, frame, { land, shoals, lattice }, coast) {
  pen.save();
  if (coast && shownMedium() !== "air") {
    pen.clip(allBut(frame, shapeOf(frame, coast.ownWater)), "evenodd");
  }
  const [dry, shallow, shore] = [
    shapeOf(frame, land),
    shapeOf(frame, shoals),
    shoreOf(frame, land),
  ];
  // The answer holds one world at most.
  for (let west = lattice.west; west < lattice.east; west += 360) {
    fill(pen, shallow, INK.shoal, landOpacity());
    fill(pen, dry, INK.land, landOpacity());
    stroke(pen, shore, { colour: INK.shore });
    pen.translate(360 * frame.pixelsPerDegree, 0);
  }
  pen.restore();
}

/**
 * The rings' edges, but for the cuts along whole degrees.
 * @param {Frame} frame
 * @param {Point[][]} rings
 */
function shoreOf(frame, rings) {
  const path = new Path2D();
  for (const ring of rings) {
    ring.forEach(([lat, lon], k) => {
      const [lastLat, lastLon] = ring[Math.max(0, k - 1)];
      const isCut =
        (lat === lastLat && Number.isInteger(lat)) || (lon === lastLon && Number.isInteger(lon));
      if (k === 0 || isCut) path.moveTo(frame.x(lon), frame.y(lat));
      else path.lineTo(frame.x(lon), frame.y(lat));
    });
  }
  return path;
}

/**
 * @param {Pen} pen
 * @param {Frame} frame
 */
function drawGraticule(pen, frame) {
  const [step, decimals] = gridStep(frame.pixelsPerDegree);
  // Towards the poles, a degree of latitude is far longer on the map than one of longitude.
  const spanDeg = frame.lat(0) - frame.lat(frame.height);
  const [latStep, latDecimals] = gridStep(frame.height / spanDeg);
  const lines = new Path2D();
  pen.font = pen.font.replace(/^600 [\d.]+px/, "10px");
  pen.fillStyle = INK.faint;
  for (let k = Math.ceil(frame.lon(0) / step); k * step <= frame.lon(frame.width); k++) {
    const x = Math.round(frame.x(k * step)) + 0.5;
    lines.moveTo(x, 0);
    lines.lineTo(x, frame.height);
    pen.fillText(longitude(k * step, decimals), x + 4, 11);
  }
  for (let k = Math.ceil(frame.lat(frame.height) / latStep); k * latStep <= frame.lat(0); k++) {
    const y = Math.round(frame.y(k * latStep)) + 0.5;
    lines.moveTo(0, y);
    lines.lineTo(frame.width, y);
    pen.fillText(latitude(k * latStep, latDecimals), 4, y - 4);
  }
  stroke(pen, lines, { colour: INK.label, alpha: 0.07 });
}

/**
 * The degrees between the grid's lines, and the decimals that their labels need.
 * @param {number} pixelsPerDegree
 */
function gridStep(pixelsPerDegree) {
  const step = GRID_STEPS_DEG.find((deg) => deg * pixelsPerDegree >= LEAST_GRID_PIXELS) ?? 60;
  return [step, Math.max(0, -Math.floor(Math.log10(step)))];
}
