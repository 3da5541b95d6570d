/** Values as people read them. Every time is UTC, and every figure has its unit. */
/** @import { Place } from "./types.js" */

const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
export const KNOTS_PER_MPS = 3600 / 1852;
export const NONE = "–";

/** @param {string} time ISO 8601. */
export function seconds(time) {
  return Date.parse(time) / 1000;
}

/** @param {number} epochS */
export function iso(epochS) {
  return new Date(epochS * 1000).toISOString();
}

/** @param {number} epochS */
export function day(epochS) {
  const date = new Date(epochS * 1000);
  return `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}`;
}

/** @param {number} epochS */
export function hourMinute(epochS) {
  return iso(epochS).slice(-13, -8);
}

/** @param {number} epochS */
export function hourMinuteSecond(epochS) {
  return iso(epochS).slice(-13, -5);
}

/**
 * For a column or an axis that says UTC in its heading.
 * @param {number} epochS
 */
export function dayTime(epochS) {
  return `${day(epochS)} ${hourMinute(epochS)}`;
}

/** @param {number} epochS */
export function utc(epochS) {
  return `${dayTime(epochS)} UTC`;
}

/** @param {number} epochS */
export function dateTime(epochS) {
  return `${day(epochS)} ${new Date(epochS * 1000).getUTCFullYear()} ${hourMinute(epochS)}`;
}

/** @param {number} epochS */
export function fullUtc(epochS) {
  return `${dateTime(epochS)} UTC`;
}

/** @param {number} spanS In its two largest units, such as `2 d 4 h`. */
export function duration(spanS) {
  const whole = Math.max(0, Math.round(spanS));
  if (whole < 60) return `${whole} s`;
  const minutes = Math.round(whole / 60);
  if (minutes < 60) return `${minutes} min`;
  const hours = Math.round(whole / 3600);
  const [large, small] =
    minutes < 24 * 60
      ? [`${Math.floor(minutes / 60)} h`, `${minutes % 60} min`]
      : [`${Math.floor(hours / 24)} d`, `${hours % 24} h`];
  return small.startsWith("0") ? large : `${large} ${small}`;
}

/** @param {number} spanS */
export function signedDuration(spanS) {
  return `${spanS < 0 ? "−" : "+"}${duration(Math.abs(spanS))}`;
}

/**
 * @param {number} value
 * @param {number} digits
 */
export function significant(value, digits) {
  return String(Number(value.toPrecision(digits)));
}

/** @param {number} spanS */
export function latency(spanS) {
  return spanS < 1 ? `${significant(1000 * spanS, 2)} ms` : `${significant(spanS, 2)} s`;
}

/** @param {number} mps */
export function speed(mps) {
  return `${mps.toFixed(mps < 10 ? 2 : 1)} m/s`;
}

/** @param {number} metres */
export function distance(metres) {
  return metres < 1000 ? `${significant(metres, 2)} m` : `${significant(metres / 1000, 2)} km`;
}

/** @param {number} joules */
export function energy(joules) {
  const wattHours = joules / 3600;
  return wattHours < 1000
    ? `${significant(wattHours, 3)} Wh`
    : `${significant(wattHours / 1000, 3)} kWh`;
}

/** @param {number} degrees */
export function heading(degrees) {
  return `${String(((Math.round(degrees) % 360) + 360) % 360).padStart(3, "0")}° T`;
}

/** @param {number} share A chance, rounded down. A few hundred flights never show certainty. */
export function percent(share) {
  return share > 0.99 ? ">99%" : `${Math.floor(100 * share + 1e-9)}%`;
}

/** @param {number} lon */
export function wrapLon(lon) {
  return lon - 360 * Math.floor((lon + 180) / 360);
}

/**
 * @param {number} lat
 * @param {number} decimals
 */
export function latitude(lat, decimals) {
  return `${Math.abs(lat).toFixed(decimals)}°${lat < 0 ? "S" : "N"}`;
}

/**
 * @param {number} lon
 * @param {number} decimals
 */
export function longitude(lon, decimals) {
  const wrapped = wrapLon(lon);
  const side = wrapped === -180 ? "" : wrapped < 0 ? "W" : "E";
  return `${Math.abs(wrapped).toFixed(decimals)}°${side}`;
}

/** @param {Place} place */
export function position({ lat, lon }) {
  return `${latitude(lat, 4)} ${longitude(lon, 4)}`;
}

/** @param {string} text */
export function sentence(text) {
  return text.charAt(0).toUpperCase() + text.slice(1) + (text.endsWith(".") ? "" : ".");
}
