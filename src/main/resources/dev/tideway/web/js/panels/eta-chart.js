/** How the chosen vehicle's expected arrival has moved from fix to fix. */
/** @import { Eta, Vehicle } from "../types.js" */
import { coalesced, json, vehiclePath } from "../api.js";
import { byId } from "../dom.js";
import { dayTime, seconds } from "../format.js";
import { chosen, state, watch } from "../store.js";
import { atLeast, colour, plot, timeAxis, timesOfData } from "./plot.js";

export function mountEtaChart() {
  const edge = { stroke: `${colour("amber")}55`, points: { size: 3, space: 100 } };
  const setData = plot(
    byId("eta-chart"),
    {
      series: [
        {},
        edge,
        { stroke: colour("amber"), width: 2, points: { size: 4, space: 30 } },
        edge,
      ],
      bands: [{ series: [3, 1], fill: `${colour("amber")}26` }],
      scales: { x: { range: timesOfData(300) }, y: { time: true, range: atLeast(300) } },
      axes: [timeAxis({ size: 24, space: 60 }), timeAxis({ size: 46, space: 24 })],
    },
    "Each ETA of this mission will be drawn here.",
    ([fix, , median]) => `At ${dayTime(fix ?? 0)}, ETA ${dayTime(median ?? 0)} UTC`,
  );

  /** @type {Vehicle | undefined} */
  let shown;
  const refresh = coalesced(async () => {
    const vehicle = chosen();
    if (!vehicle || vehicle === shown || state.connection !== "live") return;
    /** @type {{etaHistory: (Eta & {fixTime: string})[]}} */
    const { etaHistory } = await json(vehiclePath(vehicle.id));
    if (vehicle.id !== state.chosenId) return;
    shown = vehicle;
    const fixes = etaHistory.map(({ fixTime }) => seconds(fixTime));
    const quantiles = /** @type {const} */ (["p10S", "p50S", "p90S"]);
    setData([fixes, ...quantiles.map((name) => etaHistory.map((eta, k) => fixes[k] + eta[name]))]);
  }, 400);

  watch(["chosenId"], () => {
    shown = undefined;
    setData([[], [], [], []]);
  });
  watch(["vehicles", "chosenId", "connection"], refresh);
}
