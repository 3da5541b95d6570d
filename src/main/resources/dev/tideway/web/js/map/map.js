/** The Leaflet map: its layers from the bottom up, and where it looks. */
/** @import { Box, Forecast, Point, Vehicle } from "../types.js" */
import { byId, onClick, setText } from "../dom.js";
import { seconds } from "../format.js";
import { chosen, shownTime, state, update, watch } from "../store.js";
import { goalsLeft } from "../vehicle.js";
import { addArrowLayers } from "./arrow-layers.js";
import { addCoastLayer } from "./coast-layer.js";
import { addDraftLayer } from "./draft-layer.js";
import { addFleetLayer } from "./fleet-layer.js";
import { addFlowLayer } from "./flow-layer.js";
import { boxAround, Frame } from "./frame.js";
import { addLegend } from "./legend.js";
import { addOrdersLayer, shownOrders } from "./orders-layer.js";
import { addPicking } from "./picking.js";
import { addReachLayer } from "./reach-layer.js";
import { addReachableLayer } from "./reachable-layer.js";
import { addSpreadLayer } from "./spread-layer.js";

/**
 * @typedef {object} MapView
 * @property {(forecast: Forecast) => void} showForecast Goes to its area, medium and time.
 * @property {(vehicle: Vehicle) => void} showVehicle Fits its route, goals and orders.
 * @property {(vehicle: Vehicle) => void} reveal Moves only if the vehicle is out of view.
 */

const CLOSEST_FIT_ZOOM = 16;

/** @returns {MapView} */
export function mountMap() {
  const map = L.map("map", {
    center: [20, 0],
    zoom: 2,
    minZoom: 1,
    maxZoom: 19,
    zoomSnap: 0,
    zoomDelta: 0.75,
    wheelPxPerZoomLevel: 40,
    // The canvases are painted afresh for each view, not stretched.
    zoomAnimation: false,
    attributionControl: false,
  });
  L.control.scale({ imperial: false, maxWidth: 140, position: "bottomright" }).addTo(map);
  new ResizeObserver(() => map.invalidateSize()).observe(map.getContainer());

  addTiles(map);
  const flowAt = addFlowLayer(map);
  addCoastLayer(map);
  addArrowLayers(map);
  addSpreadLayer(map);
  addReachableLayer(map);
  addReachLayer(map);
  addFleetLayer(map);
  addOrdersLayer(map);
  addDraftLayer(map);
  addLegend();
  addPicking(map, flowAt);
  return steer(map);
}

/** @param {L.Map} map */
function addTiles(map) {
  /** @type {L.TileLayer | undefined} */
  let layer;
  watch(["session"], () => {
    const { tiles } = state.session;
    layer?.remove();
    layer = tiles && L.tileLayer(tiles.url, { maxZoom: 19 }).addTo(map);
    setText(byId("attribution"), tiles?.attribution ?? "");
  });
}

/**
 * The map follows the fleet as it first appears, until the pilot takes over.
 * @param {L.Map} map
 * @returns {MapView}
 */
function steer(map) {
  let following = true;
  let fittedTo = "";

  /** @param {Box | undefined} box */
  function fit(box, margin = 0.12) {
    if (!box) return;
    const bounds = L.latLngBounds([box.south, box.west], [box.north, box.east]).pad(margin);
    map.fitBounds(bounds, { maxZoom: CLOSEST_FIT_ZOOM, animate: false });
  }

  function fitAll() {
    const fleet = boxAround([...state.vehicles.values()].flatMap(pointsOf));
    const isSpot = fleet && fleet.south === fleet.north && fleet.west === fleet.east;
    const forecast = state.forecasts.at(-1)?.bounds;
    if (forecast && (!fleet || isSpot)) fit(forecast, 0.02);
    else fit(fleet);
  }

  for (const gesture of ["pointerdown", "wheel", "keydown"]) {
    map.getContainer().addEventListener(gesture, () => (following = false), { passive: true });
  }
  watch(["vehicles", "forecasts"], () => {
    const placed = [...state.vehicles.values()].filter((vehicle) => vehicle.fix && vehicle.mission);
    const contents = [state.vehicles.size, placed.length, state.forecasts.length > 0].join();
    if (following && !state.draft && contents !== fittedTo) fitAll();
    fittedTo = contents;
  });
  map.on("resize", () => following && !state.draft && fitAll());
  onClick("fit", fitAll);

  /** @param {Box | undefined} box */
  function showBox(box) {
    following = false;
    fit(box);
  }
  return {
    showForecast({ bounds, medium, start, end }) {
      if (!state.draft && (chosen()?.mission?.medium ?? "water") !== medium)
        update({ chosenId: null });
      const covered = seconds(start) <= shownTime() && shownTime() <= seconds(end);
      update({ medium, pickedTime: covered ? state.pickedTime : seconds(start) });
      showBox(bounds);
    },
    showVehicle(vehicle) {
      const ordered = shownOrders().flatMap(({ offer }) => offer.waypoints);
      showBox(boxAround([...pointsOf(vehicle), ...ordered.map(({ lat, lon }) => [lat, lon])]));
    },
    reveal({ fix }) {
      const frame = new Frame(map);
      if (fix && !frame.shows(frame.at(fix))) {
        following = false;
        map.panTo([fix.lat, frame.nearLon(fix.lon)], { animate: false });
      }
    },
  };
}

/**
 * @param {Vehicle} vehicle
 * @returns {Point[]}
 */
function pointsOf(vehicle) {
  const places = [...(vehicle.fix ? [vehicle.fix] : []), ...goalsLeft(vehicle)];
  return places
    .map(({ lat, lon }) => [lat, lon])
    .concat(vehicle.route ?? [], vehicle.track.slice(0, 1));
}
