/** @import {Estimate, Summary} from "./types.js" */
import { byId, element, link, replaceLinks } from "./dom.js";

/**
 * @param {Summary[]} analyses
 * @param {string | undefined} chosen
 */
export function showList(analyses, chosen) {
  const items = analyses.map((one) => {
    const lines = [`Version ${one.version}, ${one.state}`, detail(one)].map((line) => element("span", "", line));
    return element("li", "", link(one.name, null, one.name === chosen, element("strong", "", one.name), ...lines));
  });
  replaceLinks(byId("analyses"), items);
}

/**
 * Only a complete version shows a number here, where there is no room to qualify it.
 * @param {Summary} summary
 */
function detail({ state, tau, draws, draws_planned }) {
  if (state === "complete" && tau) return estimate(tau);
  return state === "running" ? `${draws.toLocaleString("en")} of ${draws_planned?.toLocaleString("en")} draws` : "";
}

/**
 * Rounded as the report rounds it: to two figures of the posterior SD.
 * @param {Estimate} tau
 */
function estimate({ mean, sd, lower, upper }) {
  const decimals = sd ? Math.min(100, Math.max(0, 1 - Math.floor(Math.log10(sd)))) : 2;
  return `τ ${mean.toFixed(decimals)} (${lower.toFixed(decimals)} to ${upper.toFixed(decimals)})`;
}
