/** Land and the forecast's edge, as the planner sees them, under a grid of meridians and parallels. */
/** @import { Lattice, Point } from "../types.js" */
/** @import { Pen } from "./canvas-layer.js" */
/** @import { Frame } from "./frame.js" */
import { latitude, longitude } from "../format.js";
import { state } from "../store.js";
import { canvasLayer } from "./canvas-layer.js";
import { fill, stroke } from "./marks.js";
import { INK } from "./palette.js";
import { FLOW_PARTS, flowQuery, forecastEdition, sampled } from "./sampled.js";

/** @typedef {{land: Point[][], covered: Point[][], lattice: Lattice}} Coast */

const GRID_STEPS_DEG = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30];
const LEAST_GRID_PIXELS = 150;

/** @param {L.Map} map */
export function addCoastLayer(map) {
  /** @type {Coast | undefined} */
  let coast;

  const repaint = canvasLayer(map, "coast", ["session"], (pen, frame) => {
    if (coast) drawCoast(pen, frame, coast);
    drawGraticule(pen, frame);
  });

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
      repaint();
    },
  );
}

/**
 * @param {Pen} pen
 * @param {Frame} frame
 * @param {Coast} coast
 */
function drawCoast(pen, frame, coast) {
  const [land, covered] = [coast.land, coast.covered].map((rings) => {
    const path = new Path2D();
    frame.traceRings(path, rings);
    return path;
  });
  const outside = new Path2D(covered);
  outside.rect(0, 0, frame.width, frame.height);
  const overTiles = Boolean(state.session.tiles);
  fill(pen, outside, INK.ground, overTiles ? 0.35 : 1);
  fill(pen, land, INK.land, overTiles ? 0.35 : 1);
  stroke(pen, land, { colour: INK.shore });
  stroke(pen, covered, { colour: INK.edge, width: 2 });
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
