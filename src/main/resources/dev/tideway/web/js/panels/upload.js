/** Forecast files, dropped on the page or chosen from a dialog. */
import { causeOf, json } from "../api.js";
import { byId, find, onClick } from "../dom.js";
import { state, watch } from "../store.js";
import { complain, tell } from "./notices.js";

const ID = /^[\p{L}\p{N}_][\p{L}\p{M}\p{N} _.:@-]{0,63}(?<! )$/u;

/** @type {{name: string, id: string, topic: string, refusedBefore: number}[]} */
let awaited = [];

export function mountUpload() {
  const chooser = find("forecast-file", HTMLInputElement);
  onClick("add-forecast", () => chooser.click());
  chooser.addEventListener("change", async () => {
    await upload([...(chooser.files ?? [])]);
    chooser.value = "";
  });

  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    // Otherwise the browser would leave the dashboard for the file.
    event.preventDefault();
    byId("drop").hidden = !state.session.canAct;
  });
  addEventListener("dragleave", (event) => (byId("drop").hidden ||= event.relatedTarget === null));
  addEventListener("drop", (event) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    event.preventDefault();
    byId("drop").hidden = true;
    if (state.session.canAct) upload(files);
    else complain("Only an operator of a live service can add a forecast.");
  });
  watch(["forecasts", "refusals"], reportOutcomes);
}

/** @param {File[]} files */
async function upload(files) {
  const limit = state.session.maxForecastBytes ?? 0;
  for (const file of files.sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }))) {
    if (file.size > limit) {
      complain(`${file.name} is over the limit of ${limit >> 20} MB. Cut out the region you need.`);
      continue;
    }
    tell(`Sending ${file.name}…`);
    const refusedBefore = state.refused;
    const path = `forecasts/${encodeURIComponent(sourceOf(file.name))}`;
    try {
      /** @type {{forecastId: string, topic: string}} */
      const { forecastId, topic } = await json(path, { method: "PUT", body: file });
      awaited.push({ name: file.name, id: forecastId, topic, refusedBefore });
      reportOutcomes();
    } catch (error) {
      complain(`${file.name} was not sent: ${causeOf(error)}.`);
    }
  }
}

/**
 * A source's newer forecasts make its old ones expire, so each model needs its own: a file's name up
 * to its first digit or dot, as `tideway publish` has it.
 * @param {string} name
 */
function sourceOf(name) {
  const stem = name.replace(/[_-]*[\d.].*/, "").trim();
  return ID.test(stem) ? stem : "upload";
}

/** The service reads a file after it has stored it, so the outcome comes by the stream. */
function reportOutcomes() {
  awaited = awaited.filter(({ name, id, topic, refusedBefore }) => {
    if (state.forecasts.some((forecast) => forecast.id === id)) {
      tell(`${name} is in use, as forecast ${id}.`);
      return false;
    }
    const newer = state.refused - refusedBefore;
    const refusal = newer > 0 && state.refusals.slice(-newer).findLast((r) => r.topic === topic);
    if (refusal) complain(`${name} was refused: ${refusal.message}`);
    return !refusal;
  });
}
