/** What a draft would give if it were sent, now or at other times of departure. */
/** @import { Draft } from "../draft.js" */
/** @import { Plan } from "../types.js" */
import { causeOf, json } from "../api.js";
import { button, byId, el, find, onClick, table } from "../dom.js";
import { isComplete, missionOf, startOf } from "../draft.js";
import { dayTime, duration, percent, seconds, sentence, utc } from "../format.js";
import { state, update, watch } from "../store.js";
import { arrival, describe, keepingFacts, remarks, statusBadge } from "../vehicle.js";

const DEPARTURES = 8;

/** Only the newest question matters; the service drops one that is abandoned. */
let asking = new AbortController();

export function mountPreview() {
  const compare = find("compare", HTMLButtonElement);
  watch(["draft"], () => {
    asking.abort();
    byId("departures").replaceChildren();
    const { draft } = state;
    const lack = draft && whatItLacks(draft);
    compare.disabled = !draft || Boolean(lack);
    if (lack) say(el("span", { class: "muted" }, lack));
    else if (draft) plan(draft, {}, ([first]) => show(first));
  });
  onClick("compare", () => {
    const everyS = find("compare-step", HTMLSelectElement).value;
    if (state.draft) plan(state.draft, { departures: DEPARTURES, everyS }, showDepartures);
  });
}

/** @param {Draft} draft */
function whatItLacks(draft) {
  if (!isComplete(draft))
    return `${draft.task === "transect" ? "Draw a line" : "Pick a goal"} on the map.`;
  if (state.forecasts.length === 0)
    return "A preview needs a forecast. The mission can be sent without one.";
  return startOf(draft) ? "" : "This vehicle has sent no fix. Pick a start to preview the trip.";
}

/** @param {...Node} lines */
function say(...lines) {
  byId("preview").replaceChildren(...lines);
}

/**
 * @param {Draft} draft
 * @param {Record<string, string | number>} query
 * @param {(plans: Plan[]) => void} take
 */
async function plan(draft, query, take) {
  asking.abort();
  asking = new AbortController();
  const { signal } = asking;
  say(el("span", { class: "muted" }, "Planning…"));
  try {
    const body = JSON.stringify({ ...missionOf(draft), start: startOf(draft) });
    /** @type {{plans: Plan[]}} */
    const { plans } = await json("preview", {
      method: "POST",
      query: { ...query, vehicle: draft.id },
      body,
      signal,
    });
    if (state.draft === draft) take(plans);
  } catch (error) {
    if (!signal.aborted) say(el("span", { class: "fault" }, sentence(causeOf(error))));
  }
}

/** @param {Plan} plan */
function show(plan) {
  update({ preview: plan });
  const notes = remarks(plan).map((words) => el("span", { class: "caution" }, sentence(words)));
  notes.unshift(...keepingFacts(plan).map(([name, value]) => el("span", {}, `${name}: ${value}`)));
  const times = arrival(plan);
  if (!times || !plan.eta || !plan.departure) {
    say(statusBadge(plan.status), ...notes);
    return;
  }
  const range = `${duration(plan.eta.p10S)} to ${duration(plan.eta.p90S)}`;
  say(
    el("span", { class: "muted" }, `Leaving ${utc(seconds(plan.departure))}, it would arrive`),
    el("strong", {}, utc(times.median)),
    el("span", {}, `${duration(plan.eta.p50S)} under way (${range})`),
    el(
      "span",
      {},
      `${percent(plan.arrivalProbability ?? 0)} chance${againstPresent(times.median)}`,
    ),
    ...notes,
  );
}

/** @param {number} arrivalS */
function againstPresent(arrivalS) {
  const vehicle = state.draft && state.vehicles.get(state.draft.id);
  const present = vehicle && arrival(vehicle);
  if (!present) return "";
  const laterS = arrivalS - present.median;
  return `; ${duration(Math.abs(laterS))} ${laterS < 0 ? "sooner" : "later"} than planned`;
}

/** @param {Plan[]} plans */
function showDepartures(plans) {
  const tripS = (/** @type {Plan} */ plan) => (arrival(plan) && plan.eta?.p50S) ?? Infinity;
  const shortest = plans.reduce((best, plan) => (tripS(plan) < tripS(best) ? plan : best));
  const rows = plans.map((plan) => {
    const times = arrival(plan);
    const leave = button(dayTime(seconds(plan.departure ?? "")), { class: "quiet" }, () =>
      pick(plan),
    );
    const cells = times
      ? [duration(tripS(plan)) + (plan.beyondForecast ? "*" : ""), dayTime(times.median)]
      : [describe(plan.status).label, ""];
    return el(
      "tr",
      { class: times && plan === shortest ? "best" : "" },
      ...[leave, ...cells, percent(plan.arrivalProbability ?? 0)].map((cell) => el("td", {}, cell)),
    );
  });

  /** @param {Plan} plan */
  function pick(plan) {
    rows.forEach((row, k) =>
      row.querySelector("button")?.setAttribute("aria-pressed", String(plans[k] === plan)),
    );
    show(plan);
  }

  const starred = plans.some((plan) => plan.beyondForecast) ? " * Outruns the forecast." : "";
  byId("departures").replaceChildren(
    table(["Leave, UTC", "Trip", "Arrive, UTC", "Chance"], rows),
    el(
      "p",
      { class: "muted" },
      `The shortest trip is in bold. A mission starts when it is sent.${starred}`,
    ),
  );
  pick(plans[0]);
}
