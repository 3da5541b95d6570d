/** The legs of the chosen vehicle's orders, as its link has them. */
/** @import { Offer } from "../types.js" */
import { chosenLinked } from "../links.js";
import { chosen, state } from "../store.js";
import { canvasLayer } from "./canvas-layer.js";
import { circle, fill, label, pathOf, stroke } from "./marks.js";
import { INK } from "./palette.js";

/** @returns {{offer: Offer, words: string, colour: string, dash: number[]}[]} Oldest first. */
export function shownOrders() {
  const { inForce, sent, waiting } = (!state.draft && chosenLinked()?.vehicle) || {};
  return [
    { offer: inForce, words: "Orders in force", colour: INK.done, dash: [] },
    { offer: sent, words: "Orders sent", colour: INK.underway, dash: [2, 4] },
    { offer: waiting, words: "Orders not sent", colour: INK.preview, dash: [9, 6] },
  ].flatMap(({ offer, ...style }) => (offer ? [{ offer, ...style }] : []));
}

/** @param {L.Map} map */
export function addOrdersLayer(map) {
  canvasLayer(map, "orders", ["links", "chosenId", "vehicles", "draft"], (pen, frame) => {
    const fix = chosen()?.fix;
    shownOrders().forEach(({ offer, colour, dash }, k, all) => {
      // Only the vehicle knows how far it has got with orders for an earlier fix.
      const start = fix && fix.time === offer.fixTime ? [fix] : [];
      const legs = [...start, ...offer.waypoints].map(({ lat, lon }) => [lat, lon]);
      stroke(pen, pathOf(frame, [legs]), { colour, width: 1.8, dash });
      offer.waypoints.forEach((waypoint, index) => {
        const [x, y] = frame.at(waypoint);
        fill(pen, circle([x, y], 3.5), colour);
        if (k === all.length - 1) label(pen, String(index + 1), [x + 7, y + 9], colour);
      });
      if (offer.danger) {
        stroke(pen, circle(frame.at(offer.danger), 10), { colour: INK.trouble, width: 2.5 });
      }
    });
  });
}
