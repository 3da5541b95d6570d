/** The servers that the service polls for forecasts, and a warning of any that lets it down. */
/** @import { Source } from "../types.js" */
import { byId, el, setChildren, setText, table } from "../dom.js";
import { dateTime, NONE, seconds, sentence } from "../format.js";
import { state, watch } from "../store.js";

const HEADINGS = ["Polled source", "State", "Reaches, UTC", "Checked, UTC", "Next, UTC", "Why"];

export function mountSources() {
  watch(["sources"], () => {
    const { sources } = state;
    setChildren(byId("sources"), sources.length > 0 ? [table(HEADINGS, sources.map(row))] : []);
    const warnings = sources.flatMap(warning);
    const more = warnings.length > 0 ? ["See Forecasts for the cause."] : [];
    setText(byId("sources-banner"), [...warnings, ...more].join(" "));
    byId("sources-banner").hidden = warnings.length === 0;
    byId("tab-forecasts")
      .querySelector("b")
      ?.classList.toggle("caution", warnings.length > 0);
  });
}

/** @param {Source} source */
function warning({ name, failure, staleness, validUntil }) {
  if (!failure && !staleness) return [];
  const trouble = [failure && "failing", staleness && "stale"].filter(Boolean).join(" and ");
  const held = validUntil ? `; its last good forecast reaches ${time(validUntil)} UTC` : "";
  return [`The source “${name}” is ${trouble}${held}.`];
}

/** @param {Source} source */
function standing({ progress, failure, staleness, idle, checkedAt }) {
  if (progress !== null) return ["underway", `Fetching, ${Math.floor(100 * progress)}%`];
  if (failure) return ["trouble", "Failing"];
  if (staleness) return ["trouble", "Stale"];
  if (idle) return ["idle", "Idle"];
  return checkedAt ? ["done", "Up to date"] : ["underway", "Asking"];
}

/** @param {Source} source */
function row(source) {
  const { name, failure, staleness, idle, validUntil, checkedAt, nextPollAt } = source;
  const [tone, words] = standing(source);
  const causes = [failure, ...[staleness, idle].map((text) => text && sentence(text))];
  return el(
    "tr",
    {},
    el("td", {}, name),
    el("td", {}, el("span", { class: `status ${tone}` }, words)),
    ...[validUntil, checkedAt, idle && !checkedAt ? null : nextPollAt].map((at) =>
      el("td", { class: "tight" }, time(at)),
    ),
    el("td", { class: "wrap" }, causes.filter(Boolean).join(". ")),
  );
}

/** @param {string | null} at */
function time(at) {
  return at ? dateTime(seconds(at)) : NONE;
}
