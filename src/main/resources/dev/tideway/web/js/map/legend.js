/** The choice of layers, and the key to those that are on. */
import { byId, el, find, setChildren } from "../dom.js";
import { distance, percent, seconds, significant, speed, utc } from "../format.js";
import { chosen, state, update, watch } from "../store.js";
import { hasPolicy } from "../vehicle.js";
import { shownOrders } from "./orders-layer.js";
import { gradient, INK, SPEED_RAMP, VISIT_RAMP } from "./palette.js";
import { FLOW_PARTS, flowQuery, shownMedium } from "./sampled.js";

const LAYERS_KEY = "tideway-layers";

export function addLegend() {
  const menu = find("layers", HTMLDetailsElement);
  const boxes = [...menu.querySelectorAll("input")];
  const medium = find("medium", HTMLSelectElement);
  const saved = new URLSearchParams(localStorage.getItem(LAYERS_KEY) ?? "");
  boxes.forEach((box) => saved.has(box.name) && (box.checked = saved.get(box.name) === "true"));

  const read = () => {
    const choices = boxes.map((box) => [box.name, String(box.checked)]);
    localStorage.setItem(LAYERS_KEY, new URLSearchParams(choices).toString());
    const layers = Object.fromEntries(boxes.map((box) => [box.name, box.checked]));
    update({ layers, medium: medium.value });
  };
  read();
  menu.addEventListener("change", read);
  watch(["medium"], () => (medium.value = state.medium));
  addEventListener("keydown", (event) => event.key === "Escape" && (menu.open = false));
  addEventListener("pointerdown", (event) => (menu.open &&= event.composedPath().includes(menu)));

  watch(
    [
      ...FLOW_PARTS,
      "layers",
      "flowScaleMps",
      "correctionMps",
      "visitNearM",
      "crowded",
      "reachable",
      "draft",
      "unforecast",
      "links",
    ],
    showKey,
  );
}

function showKey() {
  const { layers, flowScaleMps, correctionMps, visitNearM } = state;
  const vehicle = chosen();
  const entries = [];
  if (flowScaleMps > 0) {
    const ticks = ["0", significant(flowScaleMps / 2, 2), `${flowScaleMps} m/s`];
    entries.push(scale(flowName(), SPEED_RAMP, ticks));
  }
  if (layers.visits && visitNearM > 0 && !state.draft) {
    entries.push(
      scale(`Chance to pass within ${distance(visitNearM)}`, VISIT_RAMP, ["0", "50", "100%"]),
    );
  }
  if (layers.policy && vehicle && hasPolicy(vehicle)) {
    entries.push(line("→ heading to steer, ○ drift", INK.policy));
  }
  entries.push(...shownOrders().map(({ words, colour }) => line(`● ${words}`, colour)));
  if (state.reachable) {
    const { by, features } = state.reachable;
    const aground = features.at(-1)?.properties.agroundProbability;
    entries.push(
      line(`Reach by ${utc(seconds(by))}: 90%, dashed 50%`, INK.reachable),
      line(`Drift if it failed now${aground ? `; ${percent(aground)} strand` : ""}`, INK.adrift),
    );
  }
  if (correctionMps !== null) {
    const words =
      correctionMps > 0
        ? `→ correction, up to ${speed(correctionMps)}`
        : "No correction learned here yet";
    entries.push(line(words, INK.correction));
  }
  if (state.unforecast) entries.push(line("Hatched water: flow unknown", INK.faint));
  if (state.crowded) entries.push(line("Zoom in for routes and tracks", INK.faint));
  setChildren(byId("legend"), entries);
  byId("legend").hidden = entries.length === 0;
  byId("medium-choice").hidden = new Set(state.forecasts.map((f) => f.medium)).size < 2;
}

function flowName() {
  if (shownMedium() === "air") return "Wind";
  const mission = flowQuery().vehicle ? chosen()?.mission : undefined;
  if (mission?.diveDepthM) return `Mean current to ${mission.diveDepthM} m`;
  return mission?.depthM ? `Current at ${mission.depthM} m` : "Surface current";
}

/**
 * @param {string} title
 * @param {number[][]} ramp
 * @param {string[]} ticks
 */
function scale(title, ramp, ticks) {
  const bar = el("div", { class: "ramp" });
  bar.style.background = gradient(ramp);
  const ends = el("div", { class: "ends" }, ...ticks.map((tick) => el("span", {}, tick)));
  return el("div", {}, title, bar, ends);
}

/**
 * @param {string} text
 * @param {string} colour
 */
function line(text, colour) {
  const entry = el("div", {}, text);
  entry.style.color = colour;
  return entry;
}
