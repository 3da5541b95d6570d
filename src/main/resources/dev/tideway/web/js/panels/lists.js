/** The tabs beside the fleet: the forecasts in use, and the messages that were refused. */
/** @import { MapView } from "../map/map.js" */
/** @import { Forecast, Refusal } from "../types.js" */
import { button, byId, el, table } from "../dom.js";
import { dateTime, day, hourMinuteSecond, seconds } from "../format.js";
import { state, watch } from "../store.js";

const TABS = ["fleet", "forecasts", "links", "refusals"];

/** @param {MapView} map */
export function mountLists(map) {
  mountTabs();
  watch(["vehicles", "forecasts", "links", "refused"], () => {
    [state.vehicles.size, state.forecasts.length, state.links.length, state.refused].forEach(
      (count, k) =>
        byId(`tab-${TABS[k]}`).querySelector("b")?.replaceChildren(count.toLocaleString("en")),
    );
    byId("tab-refusals")
      .querySelector("b")
      ?.classList.toggle("caution", state.refused > 0);
  });
  watch(["forecasts"], () =>
    fill(
      "forecast-list",
      ["Source", "Forecast", "Flow", "From, UTC", "To, UTC", "Assumed in reading it", "Area"],
      state.forecasts.map((forecast) => forecastRow(forecast, map)),
      "No forecast yet. An operator can drop a file on this page, or publish one over MQTT.",
    ),
  );
  watch(["refusals"], () =>
    fill(
      "refusals",
      ["Received, UTC", "Topic", "Cause"],
      state.refusals.map(refusalRow),
      "Nothing has been refused. A message that cannot be used appears here with its cause.",
    ),
  );
}

function mountTabs() {
  /** @param {string} name */
  function select(name) {
    for (const tab of TABS) {
      Object.assign(byId(`tab-${tab}`), {
        ariaSelected: tab === name,
        tabIndex: tab === name ? 0 : -1,
      });
      byId(tab).hidden = tab !== name;
    }
    byId("filter").hidden = name !== "fleet";
  }
  TABS.forEach((name, k) => {
    byId(`tab-${name}`).addEventListener("click", () => select(name));
    byId(`tab-${name}`).addEventListener("keydown", ({ key }) => {
      if (key !== "ArrowLeft" && key !== "ArrowRight") return;
      const next = TABS[(k + TABS.length + (key === "ArrowLeft" ? -1 : 1)) % TABS.length];
      select(next);
      byId(`tab-${next}`).focus();
    });
  });
  select(TABS[0]);
}

/**
 * @param {string} id
 * @param {string[]} headings
 * @param {HTMLTableRowElement[]} rows Oldest first; they are shown newest first.
 * @param {string} ifNone
 */
function fill(id, headings, rows, ifNone) {
  byId(id).replaceChildren(
    rows.length > 0 ? table(headings, rows.reverse()) : el("p", { class: "empty" }, ifNone),
  );
}

/**
 * @param {Forecast} forecast
 * @param {MapView} map
 */
function forecastRow(forecast, map) {
  const { source, id, medium, start, end, assumptions } = forecast;
  return el(
    "tr",
    {},
    el("td", {}, source),
    el("td", { class: "code" }, id),
    el("td", {}, medium === "air" ? "Wind" : "Current"),
    el("td", { class: "tight" }, dateTime(seconds(start))),
    el("td", { class: "tight" }, dateTime(seconds(end))),
    el(
      "td",
      { class: assumptions.length > 0 ? "caution" : "muted" },
      assumptions.join("; ") || "nothing",
    ),
    el(
      "td",
      {},
      button("Show", { class: "inline" }, () => map.showForecast(forecast)),
    ),
  );
}

/** @param {Refusal} refusal */
function refusalRow({ time, topic, message }) {
  return el(
    "tr",
    {},
    el("td", { class: "tight" }, `${day(seconds(time))} ${hourMinuteSecond(seconds(time))}`),
    el("td", { class: "code wrap" }, topic),
    el("td", { class: "wrap" }, message),
  );
}
