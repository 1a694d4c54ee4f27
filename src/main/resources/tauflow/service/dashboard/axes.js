/** @import {Axis} from "./types.js" */

export const INK = "#1b2430";
export const GREY = "#6b7480";
export const GRID = "#eceef2";
export const BLUE = "#0072b2";
export const FONT = "Helvetica, Arial, sans-serif";

/**
 * A number for a read-out, to a thousandth of its axis.
 * @param {number} value
 * @param {Axis} axis
 */
export function figure(value, axis) {
  const span = axis.from === undefined || axis.to === undefined ? Math.abs(value) : axis.to - axis.from;
  const decimals = Number.isInteger(value) ? 0 : 2 - Math.floor(Math.log10(span));
  return value.toFixed(Math.min(20, Math.max(0, decimals)));
}

/**
 * @param {Axis} axis
 * @param {boolean} upright
 * @param {number} ticks about how many
 */
export function axisOption(axis, upright, ticks) {
  // An axis's ends are rarely round numbers, and their labels would pass for ticks.
  const formatter = (/** @type {number} */ value) =>
    value !== 0 && [axis.from, axis.to].some((end) => end !== undefined && Math.abs(end - value) < 1e-9 * Math.abs(end))
      ? ""
      : value.toLocaleString("en", { maximumSignificantDigits: 12, useGrouping: Math.abs(value) >= 1e4 });
  return {
    type: "value",
    scale: true,
    min: axis.from,
    max: axis.to,
    minInterval: axis.whole ? 1 : 0,
    splitNumber: ticks,
    axisLine: { show: !upright, onZero: false, lineStyle: { color: GREY } },
    axisTick: { show: false },
    splitLine: { show: true, lineStyle: { color: GRID } },
    axisLabel: { color: INK, hideOverlap: true, formatter },
  };
}
