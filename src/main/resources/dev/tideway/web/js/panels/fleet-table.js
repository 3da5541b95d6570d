/** The fleet, sorted and filtered. Only the rows in view exist, so its size does not matter. */
/** @import { MapView } from "../map/map.js" */
/** @import { Vehicle } from "../types.js" */
import { button, byId, el, find, setChildren, setText } from "../dom.js";
import { chooseVehicle } from "../draft.js";
import { schedule, state, update, watch } from "../store.js";
import { describe, remarks } from "../vehicle.js";
import { COLUMNS, nameRank } from "./fleet-columns.js";

/** As in panels.css; the heading is as high. */
const ROW_PIXELS = 28;
const SPARE_ROWS = 4;

/** @param {MapView} map */
export function mountFleetTable(map) {
  const scroller = byId("fleet");
  const table = find("fleet-table", HTMLTableElement);
  const body = table.tBodies[0];
  const order = { column: COLUMNS[0], sign: 1 };
  const [above, below] = [spacer(), spacer()];
  /** @type {Vehicle[]} */
  let listed = [];

  const headings = COLUMNS.map((column) =>
    el(
      "th",
      { scope: "col", class: column.classes },
      button(column.heading, {}, () => {
        Object.assign(order, { column, sign: order.column === column ? -order.sign : 1 });
        relist();
      }),
    ),
  );
  table.tHead?.append(el("tr", { "aria-rowindex": "1" }, ...headings));
  body.append(above, below);

  function relist() {
    listed = sorted([...state.vehicles.values()].filter(passesFilters), order);
    headings.forEach((heading, k) => {
      const direction = order.sign > 0 ? "ascending" : "descending";
      heading.ariaSort = COLUMNS[k] === order.column ? direction : null;
    });
    table.ariaRowCount = String(listed.length + 1);
    table.hidden = listed.length === 0;
    byId("fleet-empty").hidden = listed.length > 0 || state.connection === "connecting";
    setText(byId("fleet-empty"), whyEmpty());
    showRows();
  }

  /** Rows are refilled, never replaced, so that a click lands even while the fleet changes. */
  function showRows() {
    const room = Math.ceil(innerHeight / ROW_PIXELS);
    const fits = Math.min(room, Math.ceil(scroller.clientHeight / ROW_PIXELS));
    const count = Math.min(listed.length, fits + 2 * SPARE_ROWS);
    const top = Math.floor(scroller.scrollTop / ROW_PIXELS) - SPARE_ROWS;
    const first = Math.max(0, Math.min(top, listed.length - count));
    while (body.rows.length - 2 < count) below.before(emptyRow());
    while (body.rows.length - 2 > count) below.previousElementSibling?.remove();
    table.removeAttribute("aria-activedescendant");
    for (let k = 0; k < count; k++) fillRow(body.rows[k + 1], listed[first + k], first + k);
    above.style.height = `${first * ROW_PIXELS}px`;
    below.style.height = `${(listed.length - first - count) * ROW_PIXELS}px`;
  }

  /** @param {number} index */
  function choose(index) {
    const vehicle = listed[Math.max(0, Math.min(listed.length - 1, index))];
    if (vehicle && chooseVehicle(vehicle.id)) map.reveal(vehicle);
  }

  const chosenIndex = () => listed.findIndex((vehicle) => vehicle.id === state.chosenId);

  body.addEventListener("click", ({ target }) => {
    const row = target instanceof Element && target.closest("tr");
    if (row && row.ariaRowIndex) choose(Number(row.ariaRowIndex) - 2);
  });
  table.addEventListener("keydown", (event) => {
    const page = Math.max(1, Math.floor(scroller.clientHeight / ROW_PIXELS) - 2);
    /** @type {Record<string, number | undefined>} */
    const moves = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: page,
      PageUp: -page,
      Home: -Infinity,
      End: Infinity,
    };
    const move = moves[event.key];
    if (move === undefined) return;
    event.preventDefault();
    choose(chosenIndex() + move);
  });
  scroller.addEventListener("scroll", () => schedule(showRows), { passive: true });
  new ResizeObserver(() => schedule(showRows)).observe(scroller);
  mountFilter();

  watch(["vehicles", "filter", "statusFilter", "connection"], relist);
  watch(["clock"], showRows);
  watch(["chosenId"], () => {
    const top = chosenIndex() * ROW_PIXELS;
    const least = top + 2 * ROW_PIXELS - scroller.clientHeight;
    if (top >= 0) scroller.scrollTop = Math.max(least, Math.min(top, scroller.scrollTop));
    showRows();
  });
}

function mountFilter() {
  const field = find("filter", HTMLInputElement);
  field.addEventListener("input", () => update({ filter: field.value.trim().toLowerCase() }));
  addEventListener("keydown", (event) => {
    if (event.key === "/" && !(event.target instanceof HTMLInputElement)) {
      event.preventDefault();
      byId("tab-fleet").click();
      field.focus();
    }
  });
}

function whyEmpty() {
  return state.vehicles.size === 0
    ? "No vehicles yet. Each appears here with its first mission or fix."
    : "No vehicle matches. Clear the filter, or the status chosen at the top of the page.";
}

/** @param {Vehicle} vehicle */
function passesFilters(vehicle) {
  const { filter, statusFilter } = state;
  if (statusFilter !== null && vehicle.status !== statusFilter) return false;
  if (filter === "") return true;
  const words = [
    vehicle.id,
    describe(vehicle.status).label,
    vehicle.forecastId,
    ...remarks(vehicle),
  ];
  return words.some((word) => word?.toLowerCase().includes(filter));
}

/**
 * @param {Vehicle[]} vehicles
 * @param {{column: typeof COLUMNS[number], sign: number}} order
 */
function sorted(vehicles, { column, sign }) {
  // Any new name is ranked first, since that moves the others.
  vehicles.forEach(nameRank);
  return vehicles
    .map((vehicle) => ({ vehicle, key: column.key(vehicle), rank: nameRank(vehicle) }))
    .sort((a, b) => {
      if (a.key === b.key) return a.rank - b.rank;
      if (a.key === undefined || b.key === undefined) return a.key === undefined ? 1 : -1;
      return a.key < b.key ? -sign : sign;
    })
    .map(({ vehicle }) => vehicle);
}

function spacer() {
  return el("tr", { class: "spacer", "aria-hidden": "true" }, el("td"));
}

function emptyRow() {
  return el("tr", {}, ...COLUMNS.map((column) => el("td", { class: column.classes })));
}

/**
 * @param {HTMLTableRowElement} row
 * @param {Vehicle} vehicle
 * @param {number} index
 */
function fillRow(row, vehicle, index) {
  const isChosen = vehicle.id === state.chosenId;
  Object.assign(row, { id: `row-${index}`, ariaRowIndex: index + 2, ariaSelected: isChosen });
  if (isChosen) byId("fleet-table").setAttribute("aria-activedescendant", row.id);
  COLUMNS.forEach((column, k) => {
    const content = column.cell(vehicle);
    setChildren(row.cells[k], [typeof content === "string" ? new Text(content) : content]);
  });
}
