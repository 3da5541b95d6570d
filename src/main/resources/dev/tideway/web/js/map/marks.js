/** The shapes that several layers draw. */
/** @import { Goal, Lattice, Mission, Plan, Point, Transect, Zone } from "../types.js" */
/** @import { Pen } from "./canvas-layer.js" */
/** @import { Frame } from "./frame.js" */
import { seconds, wrapLon } from "../format.js";
import { shownTime } from "../store.js";
import { INK } from "./palette.js";

/** @typedef {{colour: string, width?: number, alpha?: number, dash?: number[]}} Stroke */

/**
 * @param {Pen} pen
 * @param {Path2D} path
 * @param {Stroke} style
 */
export function stroke(pen, path, { colour, width = 1, alpha = 1, dash = [] }) {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width, globalAlpha: alpha });
  pen.setLineDash(dash);
  pen.stroke(path);
  pen.setLineDash([]);
  pen.globalAlpha = 1;
}

/**
 * @param {Pen} pen
 * @param {Path2D} path
 * @param {string} colour
 */
export function fill(pen, path, colour, alpha = 1) {
  Object.assign(pen, { fillStyle: colour, globalAlpha: alpha });
  pen.fill(path, "evenodd");
  pen.globalAlpha = 1;
}

/**
 * @param {Frame} frame
 * @param {Point[][]} lines
 */
export function pathOf(frame, lines) {
  const path = new Path2D();
  lines.forEach((line) => frame.trace(path, line));
  return path;
}

/**
 * @param {[number, number]} pixel
 * @param {number} radius
 */
export function circle([x, y], radius) {
  const path = new Path2D();
  path.arc(x, y, radius, 0, 2 * Math.PI);
  return path;
}

/**
 * Text with a dark rim, which keeps it legible on any ground.
 * @param {Pen} pen
 * @param {string} text
 * @param {[number, number]} pixel The middle of its left end.
 * @param {string} colour
 */
export function label(pen, text, [x, y], colour) {
  Object.assign(pen, { strokeStyle: INK.ground, lineWidth: 3, textBaseline: "middle" });
  pen.strokeText(text, x, y);
  pen.fillStyle = colour;
  pen.fillText(text, x, y);
}

/**
 * Adds the two barbs of an arrow that points along (dx, dy).
 * @param {Path2D} path
 * @param {[number, number]} tip
 * @param {number} dx
 * @param {number} dy
 * @param {number} size
 */
export function arrowHead(path, [x, y], dx, dy, size) {
  const angle = Math.atan2(dy, dx);
  path.moveTo(x - size * Math.cos(angle - 0.5), y - size * Math.sin(angle - 0.5));
  path.lineTo(x, y);
  path.lineTo(x - size * Math.cos(angle + 0.5), y - size * Math.sin(angle + 0.5));
}

/**
 * A picture with one pixel for each point of a lattice.
 * @param {Lattice} lattice
 * @param {(point: number) => number[] | undefined} colourOf
 */
export function raster({ nx, ny }, colourOf) {
  const image = new ImageData(nx, ny);
  for (let point = 0; point < nx * ny; point++) {
    const row = ny - 1 - Math.floor(point / nx);
    image.data.set(colourOf(point) ?? [], 4 * (row * nx + (point % nx)));
  }
  const canvas = new OffscreenCanvas(nx, ny);
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}

/**
 * @param {Pen} pen
 * @param {Frame} frame
 * @param {Lattice} lattice
 * @param {OffscreenCanvas} image
 */
export function drawRaster(pen, frame, lattice, image) {
  const { left, bottom, dx, dy } = frame.place(lattice);
  const { nx, ny } = lattice;
  pen.drawImage(image, left - dx / 2, bottom - (ny - 0.5) * dy, nx * dx, ny * dy);
}

/**
 * What a mission is for: its line, or its goals and its station.
 * @param {Pen} pen
 * @param {Frame} frame
 * @param {Mission} mission
 * @param {Goal[]} goals Those still to come.
 * @param {Stroke} style
 */
export function drawObjective(pen, frame, { transect, hold }, goals, style, firstNumber = 1) {
  if (transect) {
    drawTransect(pen, frame, transect, style);
    return;
  }
  drawGoals(pen, frame, goals, style, firstNumber);
  if (hold) {
    const radius = Math.max(5, frame.pixels(hold.radiusM ?? 0, hold.lat));
    fill(pen, circle(frame.at(hold), radius), style.colour, 0.15);
    stroke(pen, circle(frame.at(hold), radius + 4), { ...style, width: 1, dash: [2, 3] });
  }
}

/**
 * A line in a band that reaches its width to each side.
 * @param {Pen} pen
 * @param {Frame} frame
 * @param {Transect} transect
 * @param {Stroke} style
 */
function drawTransect(pen, frame, { line, widthM = 0 }, style) {
  if (line.length === 0) return;
  const path = pathOf(frame, [line.map(({ lat, lon }) => [lat, lon])]);
  pen.save();
  Object.assign(pen, { lineCap: "round", lineJoin: "round" });
  const width = Math.max(6, 2 * frame.pixels(widthM, line[0].lat));
  stroke(pen, path, { colour: style.colour, width, alpha: 0.16 });
  pen.restore();
  stroke(pen, path, { ...style, width: 1, dash: [6, 4] });
  fill(pen, circle(frame.at(line[0]), 3), style.colour, style.alpha);
}

/**
 * Each goal as its circle of arrival, numbered if there are several.
 * @param {Pen} pen
 * @param {Frame} frame
 * @param {Goal[]} goals
 * @param {Stroke} style
 */
function drawGoals(pen, frame, goals, style, firstNumber = 1) {
  goals.forEach((goal, k) => {
    const pixel = frame.at(goal);
    const radius = Math.max(5, frame.pixels(goal.radiusM ?? 0, goal.lat));
    stroke(pen, circle(pixel, radius), style);
    fill(pen, circle(pixel, 1.8), style.colour, style.alpha);
    if (goals.length > 1 || firstNumber > 1) {
      label(pen, String(firstNumber + k), [pixel[0] + radius + 3, pixel[1]], style.colour);
    }
  });
}

/**
 * A zone that is open at the time shown has only a dashed outline.
 * @param {Pen} pen
 * @param {Frame} frame
 * @param {Zone} zone
 * @param {number} alpha
 */
export function drawZone(pen, frame, { geometry, properties: { from, to } }, alpha) {
  const rings = geometry.type === "Polygon" ? geometry.coordinates : geometry.coordinates.flat();
  const path = new Path2D();
  for (const ring of rings) {
    const points = ring.map(([lon, lat]) => [lat, lon]);
    frame.trace(path, points);
    path.closePath();
  }
  const time = shownTime();
  const closed = (!from || seconds(from) <= time) && (!to || time < seconds(to));
  if (closed) fill(pen, path, INK.zone, 0.22 * alpha);
  stroke(pen, path, { colour: INK.zone, width: 1.3, alpha, dash: closed ? [] : [4, 4] });
}

/**
 * A route: solid as far as the forecast goes, then a cross-bar, and dotted beyond.
 * @param {Pen} pen
 * @param {Frame} frame
 * @param {Plan} plan
 * @param {Stroke} style
 */
export function drawRoute(pen, frame, { route = [], forecastEnds }, style) {
  if (!forecastEnds) {
    stroke(pen, pathOf(frame, [route]), style);
    return;
  }
  const end = [forecastEnds.lat, forecastEnds.lon, seconds(forecastEnds.time)];
  const within = route.filter((point) => point[2] < end[2]);
  const beyond = route.filter((point) => point[2] > end[2]);
  stroke(pen, pathOf(frame, [[...within, end]]), style);
  stroke(pen, pathOf(frame, [[end, ...beyond]]), { ...style, dash: [1, 5] });
  const [x, y] = frame.at(forecastEnds);
  const [lat, lon] = beyond[0] ?? end;
  const across =
    Math.atan2(frame.y(lat) - y, wrapLon(lon - end[1]) * frame.pixelsPerDegree) + Math.PI / 2;
  const bar = new Path2D();
  bar.moveTo(x - 7 * Math.cos(across), y - 7 * Math.sin(across));
  bar.lineTo(x + 7 * Math.cos(across), y + 7 * Math.sin(across));
  stroke(pen, bar, { colour: style.colour, width: 2.5 });
}
