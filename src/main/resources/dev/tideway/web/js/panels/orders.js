/** The chosen vehicle's new orders beside those in force, and the pilot's word on them. */
/** @import { Link, LinkedVehicle, Offer } from "../types.js" */
import { causeOf, request, vehiclePath } from "../api.js";
import { byId, el, find, onClick, setChildren, setText } from "../dom.js";
import { dayTime, position, seconds, utc } from "../format.js";
import { awaitsApproval, chosenLinked } from "../links.js";
import { state, watch } from "../store.js";
import { complain, tell } from "./notices.js";

const NAME_KEY = "tideway-pilot";

/** A click this soon after the orders changed was meant for those before. */
const READING_MS = 1500;

/** @type {{vehicle: string, offer: Offer, since: number} | null} What the buttons stand for. */
let shown = null;

export function mountOrders() {
  const name = find("orders-by", HTMLInputElement);
  name.value = localStorage.getItem(NAME_KEY) ?? "";
  name.addEventListener("change", () => localStorage.setItem(NAME_KEY, name.value));
  byId("orders-form").addEventListener("submit", (event) => event.preventDefault());
  onClick("orders-approve", () => name.reportValidity() && answer(true, name.value));
  onClick("orders-decline", () => name.reportValidity() && answer(false, name.value));
  watch(["links", "chosenId", "session"], show);
}

/**
 * @param {boolean} approved
 * @param {string} by
 */
async function answer(approved, by) {
  if (!shown) return;
  const { vehicle, offer } = shown;
  if (approved && offer.danger && !confirm(`${hazard(offer)} Send them all the same?`)) return;
  try {
    const body = JSON.stringify({ offer: offer.id, approved, by });
    await request(vehiclePath(vehicle, "approval"), { method: "POST", body });
    tell(`Your word on orders ${offer.id} has gone to the link of ${vehicle}.`);
  } catch (error) {
    complain(`Your word on orders ${offer.id} did not go out: ${causeOf(error)}.`);
  }
}

function show() {
  const linked = chosenLinked();
  byId("orders").hidden = !linked;
  if (!linked) return;
  const { link, vehicle } = linked;
  const news = [
    vehicle.waiting && column(waitingTitle(link, vehicle.waiting), "waiting", vehicle.waiting),
    vehicle.sent && column("Sent, not yet fetched", "sent", vehicle.sent),
  ].filter((part) => part !== undefined);
  const notes = [vehicle.waiting, vehicle.sent].map((offer) => offer?.danger && hazard(offer));
  setChildren(byId("orders-shown"), [
    ...[...notes, ...(vehicle.warnings ?? [])].flatMap((words) =>
      words ? el("p", { class: "note" }, words) : [],
    ),
    el("div", { class: "offers" }, inForce(vehicle), ...news),
  ]);
  showButtons(linked);
}

/** @param {{link: Link, vehicle: LinkedVehicle}} linked */
function showButtons(linked) {
  const { link, vehicle } = linked;
  const asks = awaitsApproval(linked);
  const offer = link.mode === "shadow" ? undefined : (vehicle.waiting ?? vehicle.sent);
  if (offer?.id !== shown?.offer.id) {
    shown = offer ? { vehicle: vehicle.id, offer, since: performance.now() } : null;
  }
  const unreadMs = shown ? shown.since + READING_MS - performance.now() : 0;
  if (unreadMs > 0) setTimeout(show, unreadMs);
  find("orders-approve", HTMLButtonElement).disabled = unreadMs > 0;
  byId("orders-form").hidden = !offer || !state.session.canAct;
  byId("orders-approve").hidden = !asks;
  setText(byId("orders-decline"), asks ? "Decline" : "Take back");
}

/**
 * @param {Link} link
 * @param {Offer} offer
 */
function waitingTitle(link, offer) {
  if (link.mode === "shadow") return "Advised";
  return offer.by ? "Being sent" : "Waiting for approval";
}

/** @param {Offer} offer */
function hazard({ id, danger }) {
  const where = danger ? ` at ${position(danger)}, about ${utc(seconds(danger.time))}` : "";
  return `Orders ${id} risk land or a closed zone${where}.`;
}

/** @param {LinkedVehicle} vehicle */
function inForce({ inForce: offer, headingFor }) {
  if (offer) return column("In force", "in-force", offer);
  const known = headingFor ? `It is making for ${position(headingFor)}` : "Not known";
  return el(
    "div",
    { class: "in-force" },
    el("h3", {}, "In force"),
    el("small", {}, "None from this link"),
    el("p", {}, known),
  );
}

/**
 * @param {string} title
 * @param {string} kind
 * @param {Offer} offer
 */
function column(title, kind, offer) {
  const lines = [
    `Fix of ${dayTime(seconds(offer.fixTime))}`,
    offer.by && `By ${offer.by}`,
    kind !== "in-force" && `Good to ${utc(seconds(offer.staleAt))}`,
  ];
  return el(
    "div",
    { class: kind },
    el("h3", {}, title),
    el("span", { class: "code", title: offer.file }, offer.id),
    ...lines.flatMap((line) => (line ? el("small", {}, line) : [])),
    el("ol", {}, ...offer.waypoints.map((waypoint) => el("li", {}, position(waypoint)))),
  );
}
