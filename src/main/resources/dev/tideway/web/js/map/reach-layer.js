/** For the chosen vehicle: how likely it is to pass each place, and when it would get there. */
/** @import { Point, Reach } from "../types.js" */
/** @import { Pen } from "./canvas-layer.js" */
/** @import { Frame } from "./frame.js" */
import { coalesced, json, vehiclePath } from "../api.js";
import { duration } from "../format.js";
import { chosen, state, update, watch } from "../store.js";
import { hasPolicy } from "../vehicle.js";
import { canvasLayer } from "./canvas-layer.js";
import { drawRaster, label, pathOf, raster, stroke } from "./marks.js";
import { colourAt, INK, VISIT_RAMP } from "./palette.js";

const LEAST_LABEL_GAP = 46;

/** @param {L.Map} map */
export function addReachLayer(map) {
  /** @type {{id: string, route: unknown, reach: Reach, visits: OffscreenCanvas} | undefined} */
  let shown;

  const repaint = canvasLayer(map, "reach", ["layers", "chosenId", "draft"], (pen, frame) => {
    if (shown?.id !== state.chosenId || state.draft) return;
    const { lattice, contours } = shown.reach;
    if (state.layers.visits) {
      const turns = frame.nearLon(lattice.west) - lattice.west;
      const inView = { ...lattice, west: lattice.west + turns, east: lattice.east + turns };
      drawRaster(pen, frame, inView, shown.visits);
    }
    if (state.layers.contours) drawContours(pen, frame, contours);
  });

  async function load() {
    const vehicle = chosen();
    if (!vehicle || !hasPolicy(vehicle) || !(state.layers.visits || state.layers.contours)) {
      return undefined;
    }
    if (shown?.route === vehicle.route) return shown;
    /** @type {Reach | null} */
    const reach = await json(vehiclePath(vehicle.id, "reach"));
    if (!reach) return undefined;
    const visits = raster(reach.lattice, (k) => colourAt(VISIT_RAMP, reach.visitProbability[k]));
    return { id: vehicle.id, route: vehicle.route, reach, visits };
  }

  const refresh = coalesced(async () => {
    if (state.connection !== "live") return;
    const before = shown;
    shown = await load();
    update({ visitNearM: shown?.reach.nearM ?? 0 });
    if (shown !== before) repaint();
  }, 500);
  watch(["vehicles", "chosenId", "layers", "connection"], refresh);
}

/**
 * @param {Pen} pen
 * @param {Frame} frame
 * @param {Reach["contours"]} contours
 */
function drawContours(pen, frame, contours) {
  const lines = contours.flatMap((contour) => contour.lines);
  stroke(pen, pathOf(frame, lines), { colour: INK.route, width: 1.5 });
  const fix = chosen()?.fix;
  const labelled = fix ? [frame.at(fix)] : [];
  pen.font = pen.font.replace(/^600 [\d.]+px/, "10.5px");
  for (const contour of contours.filter(({ lines }) => lines.length > 0)) {
    const [x, y] = labelPlace(frame, contour.lines);
    if (labelled.every(([atX, atY]) => Math.hypot(x - atX, y - atY) > LEAST_LABEL_GAP)) {
      labelled.push([x, y]);
      label(pen, `+${duration(contour.afterS)}`, [x, y], INK.policy);
    }
  }
}

/**
 * Past a contour's right end, on the side to which it slants, where text runs clear of the route.
 * @param {Frame} frame
 * @param {Point[][]} lines
 */
function labelPlace(frame, lines) {
  const pixels = lines.flat().map(([lat, lon]) => frame.at({ lat, lon }));
  const [x, y] = pixels.reduce((best, pixel) => (pixel[0] > best[0] ? pixel : best));
  const middleY = pixels.reduce((sum, pixel) => sum + pixel[1], 0) / pixels.length;
  return [x + 4, y > middleY ? y + 8 : y - 8];
}
