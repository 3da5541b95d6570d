/** What to do next, wherever there is nothing to show yet. */
import { byId, el, setChildren } from "../dom.js";
import { chosen, state, watch } from "../store.js";

export function mountFirstSteps() {
  watch(["connection", "session", "forecasts", "vehicles", "chosenId", "draft", "playback"], () => {
    const bare = state.forecasts.length === 0 && state.vehicles.size === 0;
    byId("welcome").hidden = !bare || state.connection !== "live" || state.draft !== null;
    byId("no-choice").hidden = chosen() !== undefined || state.draft !== null;
    setChildren(byId("welcome"), state.playback ? emptyRecording() : welcome());
    setChildren(byId("no-choice"), state.connection === "connecting" ? [] : noChoice());
  });
}

function emptyRecording() {
  return [
    el("h2", {}, "Nothing has happened yet"),
    el("p", {}, "Play the recording, or move its slider forward."),
  ];
}

function welcome() {
  const { canAct } = state.session;
  /** @type {(title: string, words: string, command: string) => HTMLElement} */
  const step = (title, words, command) =>
    el("li", {}, el("strong", {}, title), ` ${words}`, el("code", {}, command));
  return [
    el("h2", {}, "Tideway is running, and waiting for work"),
    el("p", {}, "A vehicle gets guidance once the service has these three, in any order."),
    el(
      "ol",
      {},
      step(
        "A forecast.",
        canAct ? "Drop a NetCDF or GRIB file on this page, or run" : "Run",
        "tideway publish forecast currents.nc",
      ),
      step(
        "A mission.",
        canAct ? "Choose New mission above, or run" : "Run",
        "tideway publish mission mission.json --vehicle glider-1",
      ),
      step("A fix.", "The vehicle sends its time, lat and lon to", telemetryTopic()),
    ),
    el("p", {}, "To see a fleet at work first, run “tideway demo”."),
  ];
}

function telemetryTopic() {
  return `${state.session.topicPrefix}/vehicle/glider-1/telemetry`;
}

function noChoice() {
  if (state.vehicles.size > 0) {
    return [
      el("h2", {}, "Choose a vehicle"),
      el("p", {}, "Click one on the map or in the table to see its plan, its ETA and its policy."),
    ];
  }
  const tryOut = state.session.canAct && state.forecasts.length > 0;
  return [
    el("h2", {}, "No vehicles yet"),
    el("p", {}, "A vehicle appears with its first mission or fix."),
    el("p", {}, tryOut ? "To try a trip in this forecast without one, choose New mission." : ""),
  ];
}
