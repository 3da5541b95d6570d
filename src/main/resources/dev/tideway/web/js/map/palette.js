/** The map's colours. Ramps rise steadily in lightness, so they read without hue. */

export const INK = {
  ground: "#0a1119",
  land: "#3d4347",
  shore: "#8c9494",
  shoal: "#2f4a3c",
  edge: "#3f566b",
  label: "#e6edf3",
  faint: "#93a6b8",
  route: "#f2f7fb",
  chosen: "#ffb547",
  policy: "#ffd9a0",
  correction: "#f5a3d0",
  reachable: "#d4c6ff",
  adrift: "#f5a3d0",
  preview: "#f0e442",
  zone: "#ff8a5c",
  underway: "#8fd4fb",
  done: "#4fd6ac",
  idle: "#b4c2cf",
  trouble: "#ff8a5c",
};

/** Red, green, blue and opacity, evenly spaced from slack to the top of the scale. */
export const SPEED_RAMP = [
  [13, 26, 48, 255],
  [20, 50, 88, 255],
  [24, 82, 120, 255],
  [34, 118, 140, 255],
  [78, 158, 156, 255],
];

export const VISIT_RAMP = [
  [255, 140, 50, 0],
  [255, 140, 50, 70],
  [255, 150, 55, 100],
  [255, 160, 60, 125],
  [255, 172, 70, 150],
];

/**
 * @param {number[][]} ramp
 * @param {number} share From 0 to 1; beyond that, the end.
 */
export function colourAt(ramp, share) {
  const along = Math.max(0, Math.min(1, share)) * (ramp.length - 1);
  const low = Math.min(Math.floor(along), ramp.length - 2);
  return ramp[low].map((value, k) => value + (along - low) * (ramp[low + 1][k] - value));
}

/** @param {number[][]} ramp */
export function gradient(ramp) {
  const stops = ramp.map(([r, g, b, a]) => `rgb(${r} ${g} ${b} / ${a / 255})`);
  return `linear-gradient(90deg, ${stops.join(", ")})`;
}
