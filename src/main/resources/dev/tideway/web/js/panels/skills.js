/** How good each source of forecasts has proved, against the fleet and against its own runs. */
/** @import { Skill } from "../types.js" */
import { byId, el, setChildren, table } from "../dom.js";
import { duration, NONE } from "../format.js";
import { state, watch } from "../store.js";

const HEADINGS = [
  "Skill of source",
  "Flow",
  "Error, of the flow",
  "Pattern that is real",
  "Measured for",
  "Revised in a day",
  "Runs compared for",
];

export function mountSkills() {
  watch(["skills"], () => {
    const { skills } = state;
    setChildren(byId("skills"), skills.length > 0 ? [table(HEADINGS, skills.map(row))] : []);
  });
}

/** @param {Skill} skill */
function row({ source, medium, ratio, realShare, dailyRevision, measuredS, comparedS }) {
  return el(
    "tr",
    {},
    el("td", {}, source),
    el("td", {}, medium === "air" ? "Wind" : "Current"),
    figure(ratio, measuredS),
    figure(realShare, measuredS),
    el("td", {}, measuredS > 0 ? duration(measuredS) : NONE),
    figure(dailyRevision, comparedS),
    el("td", {}, comparedS > 0 ? duration(comparedS) : NONE),
  );
}

/**
 * @param {number} value
 * @param {number} evidenceS
 */
function figure(value, evidenceS) {
  return evidenceS > 0
    ? el("td", {}, value.toFixed(2))
    : el("td", { class: "muted" }, `${value.toFixed(2)}, assumed`);
}
