/** The form for a mission that has not been sent: its task, places, zones and speed. */
/** @import { Draft } from "../draft.js" */
/** @import { Goal, Zone } from "../types.js" */
import { causeOf, request, vehiclePath } from "../api.js";
import { button, byId, el, find, onClick, setText } from "../dom.js";
import { beginDraft, editDraft, endDraft, isComplete, missionOf, takeTool } from "../draft.js";
import { iso, seconds, utc } from "../format.js";
import { state, update, watch } from "../store.js";
import { complain, tell } from "./notices.js";

/** @type {{name: keyof Goal, label: string, limits: Record<string, string>}[]} */
const GOAL_FIELDS = [
  { name: "lat", label: "Latitude, °N", limits: { min: "-90", max: "90", required: "" } },
  { name: "lon", label: "Longitude, °E", limits: { min: "-360", max: "360", required: "" } },
  { name: "radiusM", label: "Radius, m", limits: { min: "0.1", placeholder: "auto" } },
];

/** @type {{name: "from" | "to", label: string}[]} */
const WINDOW_FIELDS = [
  { name: "from", label: "Not before, UTC" },
  { name: "to", label: "Not after, UTC" },
];

const HEADINGS = {
  goals: "Goals, in order",
  hold: "Any goals, then the station",
  transect: "Points of the line",
};

export function mountEditor() {
  const form = find("editor", HTMLFormElement);
  const id = find("editor-id", HTMLInputElement);
  const speed = find("editor-speed", HTMLInputElement);

  onClick("new-mission", () => {
    update({ chosenId: null });
    beginDraft();
    takeTool(null);
  });
  id.addEventListener("change", () => editDraft({ id: id.value.trim() }));
  speed.addEventListener(
    "change",
    () => speed.reportValidity() && editDraft({ speedMps: speed.valueAsNumber }),
  );
  mountTask();
  onClick("editor-move", () => takeTool("goal"));
  onClick("editor-add", () => takeTool("next-goal"));
  onClick("editor-line", () => takeTool("line"));
  onClick("editor-zone", () => takeTool("zone"));
  onClick("editor-start", () => takeTool("start"));
  onClick("editor-discard", close);
  onClick("editor-end", endMission);
  onClick("editor-send", () => form.reportValidity() && send());
  // Enter in a field must not send a vehicle anywhere.
  form.addEventListener("submit", (event) => event.preventDefault());

  watch(["draft"], () => {
    const { draft } = state;
    const opening = form.hidden;
    form.hidden = !draft;
    if (!draft) return;
    setText(byId("editor-title"), draft.isNew ? "New mission" : `Mission for ${draft.id}`);
    Object.assign(id, { value: draft.id, disabled: !draft.isNew });
    Object.assign(speed, { value: draft.speedMps ?? "", disabled: draft.speedMps === undefined });
    byId("editor-id-field").hidden = id.disabled;
    byId("editor-speed-field").hidden = speed.disabled;
    showTask(draft);
    showGoals(draft);
    byId("editor-zones").replaceChildren(...draft.zones.map(zoneItem));
    if (opening && !state.tool) (draft.isNew ? id : byId("editor-move")).focus();
  });
  watch(["draft", "vehicles", "tool"], showButtons);
}

function mountTask() {
  const task = find("editor-task", HTMLSelectElement);
  task.addEventListener("change", () =>
    editDraft({ task: /** @type {Draft["task"]} */ (task.value) }),
  );
  onEntry(find("editor-until", HTMLInputElement), (input) => editDraft({ until: timeIn(input) }));
  onEntry(find("editor-width", HTMLInputElement), (input) =>
    editDraft({ widthM: numberIn(input) }),
  );
  onEntry(find("editor-laps", HTMLInputElement), (input) => editDraft({ laps: numberIn(input) }));
}

/** @param {Draft} draft */
function showTask({ task, until, widthM, laps }) {
  find("editor-task", HTMLSelectElement).value = task;
  showTime(find("editor-until", HTMLInputElement), until);
  find("editor-width", HTMLInputElement).value = String(widthM ?? "");
  find("editor-laps", HTMLInputElement).value = String(laps ?? "");
  for (const field of byId("editor").querySelectorAll("[data-task]")) {
    field.toggleAttribute("hidden", field.getAttribute("data-task") !== task);
  }
  setText(byId("editor-places"), HEADINGS[task]);
  setText(byId("editor-move"), task === "hold" ? "Pick station" : "Pick goal");
  setText(byId("editor-add"), task === "transect" ? "Add point" : "Add goal");
  byId("editor-move").hidden = task === "transect";
}

/**
 * @param {HTMLInputElement} input
 * @param {(input: HTMLInputElement) => void} take Called when it changes to something valid.
 */
function onEntry(input, take) {
  // A date fires a change at each keystroke, and must not be scolded while it is half typed.
  const isValid = () => (input.type === "number" ? input.reportValidity() : input.checkValidity());
  input.addEventListener("change", () => isValid() && take(input));
}

/** @param {HTMLInputElement} input */
function numberIn(input) {
  return input.value === "" ? undefined : input.valueAsNumber;
}

/**
 * The field has no zone of its own, and is taken as UTC.
 * @param {HTMLInputElement} input
 */
function timeIn(input) {
  return input.value === "" ? undefined : iso(input.valueAsNumber / 1000);
}

/**
 * @param {HTMLInputElement} input
 * @param {string | undefined} time
 */
function showTime(input, time) {
  if (input !== document.activeElement) input.valueAsNumber = time ? 1000 * seconds(time) : NaN;
}

function showButtons() {
  const { draft, tool } = state;
  if (!draft) return;
  const vehicle = state.vehicles.get(draft.id);
  byId("editor-add").hidden = draft.goals.length === 0;
  byId("editor-start").hidden = vehicle?.fix !== undefined;
  byId("editor-end").hidden = !vehicle?.mission || draft.isNew;
  find("editor-send", HTMLButtonElement).disabled = !isComplete(draft) || tool !== null;
}

/**
 * Rows are kept and refilled, so that the keyboard keeps its place.
 * @param {Draft} draft
 */
function showGoals({ task, goals }) {
  const list = byId("editor-goals");
  while (list.children.length > goals.length) list.lastChild?.remove();
  while (list.children.length < goals.length) list.append(goalRow(list.children.length));
  goals.forEach((goal, k) => {
    const row = list.children[k];
    const inputs = row.querySelectorAll("input");
    GOAL_FIELDS.forEach(({ name }, n) => (inputs[n].value = String(goal[name] ?? "")));
    WINDOW_FIELDS.forEach(({ name }, n) => showTime(inputs[GOAL_FIELDS.length + n], goal[name]));
    row.classList.toggle("point", task === "transect");
    const times = row.querySelector("details");
    if (!times) return;
    times.hidden = task === "transect" || (task === "hold" && k === goals.length - 1);
    times.open ||= Boolean(goal.from ?? goal.to);
  });
}

/** @param {number} index */
function goalRow(index) {
  const goals = () => state.draft?.goals ?? [];
  /** @param {Partial<Goal>} changes */
  const edit = (changes) =>
    editDraft({ goals: goals().map((goal, k) => (k === index ? { ...goal, ...changes } : goal)) });
  const fields = GOAL_FIELDS.map(({ name, label, limits }) => {
    const input = el("input", { type: "number", step: "any", name, ...limits });
    onEntry(input, () => edit({ [name]: numberIn(input) }));
    return el("label", { class: "field" }, label, input);
  });
  const times = WINDOW_FIELDS.map(({ name, label }) => {
    const input = el("input", { type: "datetime-local", step: "any", name });
    onEntry(input, () => edit({ [name]: timeIn(input) }));
    return el("label", { class: "field" }, label, input);
  });
  const remove = button("×", { class: "quiet", "aria-label": `Remove goal ${index + 1}` }, () =>
    editDraft({ goals: goals().filter((_, k) => k !== index) }),
  );
  return el(
    "div",
    { class: "goal" },
    ...fields,
    remove,
    el("details", {}, el("summary", {}, "Time window"), ...times),
  );
}

/**
 * @param {Zone} zone
 * @param {number} index
 */
function zoneItem(zone, index) {
  const { from, to } = zone.properties;
  const when = [from && ` from ${utc(seconds(from))}`, to && ` until ${utc(seconds(to))}`];
  const remove = button(
    "Remove",
    { class: "quiet", "aria-label": `Remove zone ${index + 1}` },
    () => editDraft({ zones: state.draft?.zones.filter((other) => other !== zone) }),
  );
  return el("li", {}, `Keep out of zone ${index + 1}${when.filter(Boolean).join("")}`, remove);
}

function close() {
  endDraft();
  requestAnimationFrame(() => byId(state.chosenId === null ? "new-mission" : "set-goal").focus());
}

async function send() {
  const { draft } = state;
  if (!draft) return;
  const present = state.vehicles.get(draft.id)?.mission;
  const overwrites = present && JSON.stringify(present) !== JSON.stringify(draft.base);
  if (
    overwrites &&
    !confirm(`${draft.id} has a mission that this one is not based on. Replace it?`)
  ) {
    return;
  }
  const body = JSON.stringify(missionOf(draft));
  await change(draft.id, { method: "PUT", body }, `The mission for ${draft.id} was sent.`);
}

async function endMission() {
  const id = state.draft?.id;
  if (id !== undefined && confirm(`End the mission of ${id}? It will get no more headings.`)) {
    await change(id, { method: "DELETE" }, `The mission of ${id} has ended.`);
  }
}

/**
 * @param {string} id
 * @param {{method: string, body?: string}} options
 * @param {string} done
 */
async function change(id, options, done) {
  try {
    await request(vehiclePath(id, "mission"), options);
    update({ chosenId: id });
    close();
    tell(done);
  } catch (error) {
    complain(`The mission of ${id} was not changed: ${causeOf(error)}.`);
  }
}
