/** What the links say of their vehicles. */
/** @import { Link, LinkedVehicle } from "./types.js" */
import { state } from "./store.js";

/** @returns {{link: Link, vehicle: LinkedVehicle}[]} */
export function linkedVehicles() {
  return state.links.flatMap((link) => link.vehicles.map((vehicle) => ({ link, vehicle })));
}

export function chosenLinked() {
  return linkedVehicles().find(({ vehicle }) => vehicle.id === state.chosenId);
}

/**
 * Whether a pilot's word would send its waiting orders.
 * @param {{link: Link, vehicle: LinkedVehicle}} linked
 */
export function awaitsApproval({ link, vehicle }) {
  return link.mode !== "shadow" && vehicle.waiting !== undefined && !vehicle.waiting.by;
}
