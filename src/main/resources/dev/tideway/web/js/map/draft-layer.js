/** The mission being changed, and the route that it would give. */
import { missionOf, startOf } from "../draft.js";
import { state } from "../store.js";
import { canvasLayer } from "./canvas-layer.js";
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

/** @param {L.Map} map */
export function addDraftLayer(map) {
  canvasLayer(map, "draft", ["draft", "preview", "corners", "pickedTime"], (pen, frame) => {
    const { draft, preview, corners } = state;
    if (!draft) return;
    const style = { colour: INK.preview, width: 2 };
    draft.zones.forEach((zone) => drawZone(pen, frame, zone, 1));
    if (preview) drawRoute(pen, frame, preview, { ...style, width: 2.4, dash: [9, 6] });
    drawObjective(pen, frame, missionOf(draft), draft.goals, style);
    const last = draft.goals.at(-1);
    if (last) {
      const [x, y] = frame.at(last);
      label(
        pen,
        "not sent",
        [x - 21, y - 10 - Math.max(5, frame.pixels(last.radiusM ?? 0, last.lat))],
        INK.preview,
      );
    }
    const start = startOf(draft);
    if (start && start === draft.start) fill(pen, circle(frame.at(start), 5), INK.preview);

    const outline = pathOf(frame, [corners]);
    const colour = state.tool === "line" ? INK.preview : INK.zone;
    if (state.tool === "zone") fill(pen, outline, colour, 0.2);
    stroke(pen, outline, { colour, width: 2 });
    corners.forEach(([lat, lon]) => fill(pen, circle(frame.at({ lat, lon }), 3.5), colour));
  });
}
