/** What the pointer and the keyboard do on the map: choose a vehicle, or place a goal or a corner. */
/** @import { Place } from "../types.js" */
import { byId, find, onClick, setText } from "../dom.js";
import { chooseVehicle, finishShape, leastCorners, takeTool, useTool } from "../draft.js";
import { heading, KNOTS_PER_MPS, position, speed } from "../format.js";
import { state, update, watch } from "../store.js";
import { Frame } from "./frame.js";

const REACH_PIXELS = 16;

const HINTS = {
  goal: "Click the goal, or pan with the arrow keys and press Enter.",
  "next-goal": "Click the next goal, or pan with the arrow keys and press Enter.",
  start: "Click the start. The preview leaves from there at the slider's time.",
  line: "Click each point, or pan and press Enter. Pick the first again for a closed line.",
  zone: "Click each corner, or pan and press Enter. Pick the first again to close.",
};

/**
 * @param {L.Map} map
 * @param {(place: Place) => number[] | undefined} flowAt
 */
export function addPicking(map, flowAt) {
  const container = map.getContainer();

  /** @param {L.LatLng} at */
  function pick({ lat, lng: lon }) {
    const frame = new Frame(map);
    const place = { lat, lon };
    const vehicle = vehicleNear(frame, place);
    const corners = state.corners.map(([lat, lon]) => ({ lat, lon }));
    const isAt = (/** @type {Place | undefined} */ corner) =>
      corner !== undefined && gap(frame, corner, place) < REACH_PIXELS / 2;
    if (isAt(corners[0]) || isAt(corners.at(-1))) finishShape(isAt(corners[0]));
    else if (state.tool) useTool(place);
    else if (vehicle !== undefined) chooseVehicle(vehicle);
  }

  map.on("click", (event) => pick(event.latlng));
  map.on("mousemove", ({ latlng: { lat, lng: lon } }) => {
    const place = { lat, lon };
    container.classList.toggle("pointing", vehicleNear(new Frame(map), place) !== undefined);
    setText(byId("pointer"), position(place) + flowWords(flowAt(place)));
  });
  map.on("mouseout", () => setText(byId("pointer"), ""));
  container.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target === container) pick(map.getCenter());
    if (event.key === "Backspace") update({ corners: state.corners.slice(0, -1) });
  });
  addEventListener("keydown", (event) => event.key === "Escape" && takeTool(null));
  onClick("tool-finish", () => finishShape(false));
  onClick("tool-cancel", () => takeTool(null));

  watch(["tool", "corners"], showHint);
  let hadTool = false;
  watch(["tool"], () => {
    const hasTool = state.tool !== null;
    container.classList.toggle("picking", hasTool);
    if (hasTool) {
      map.doubleClickZoom.disable();
      container.focus();
    } else if (hadTool) {
      map.doubleClickZoom.enable();
    }
    hadTool = hasTool;
  });
}

function showHint() {
  const { tool, corners } = state;
  byId("tool-hint").hidden = byId("crosshair").hidden = tool === null;
  setText(byId("tool-text"), tool ? HINTS[tool] : "");
  Object.assign(find("tool-finish", HTMLButtonElement), {
    hidden: tool !== "zone" && tool !== "line",
    disabled: corners.length < leastCorners(),
    textContent: tool === "line" ? "Finish line" : "Close zone",
  });
}

/**
 * @param {Frame} frame
 * @param {Place} a
 * @param {Place} b
 */
function gap(frame, a, b) {
  const [[ax, ay], [bx, by]] = [frame.at(a), frame.at(b)];
  return Math.hypot(ax - bx, ay - by);
}

/**
 * @param {Frame} frame
 * @param {Place} place
 */
function vehicleNear(frame, place) {
  let nearest;
  let least = REACH_PIXELS;
  for (const { id, fix } of state.vehicles.values()) {
    const pixels = fix ? gap(frame, fix, place) : Infinity;
    if (pixels < least) [nearest, least] = [id, pixels];
  }
  return nearest;
}

/** @param {number[] | undefined} flow */
function flowWords(flow) {
  if (!flow) return "";
  const mps = Math.hypot(...flow);
  const towards = heading((Math.atan2(flow[0], flow[1]) * 180) / Math.PI);
  return ` · ${speed(mps)} (${(mps * KNOTS_PER_MPS).toFixed(1)} kn) towards ${towards}`;
}
