/** @import {Estimate, Listed} from "./types.js" */
import { byId, element, link, replaceLinks } from "./dom.js";

/**
 * @param {Listed[]} analyses
 * @param {string | undefined} chosen
 */
export function showList(analyses, chosen) {
  const items = analyses.map((one) => {
    const newer =
      one.answer?.version === one.version ? [] : [`Version ${one.version}, ${one.queued ? "queued" : one.state}`];
    // Only a complete version shows a number here, where there is no room to qualify it.
    const answer = one.answer?.tau ? [estimate(one.answer.tau), `Version ${one.answer.version}, complete`] : [];
    const lines = [...answer, ...newer].map((line) => element("span", "", line));
    return element("li", "", link(one.name, null, one.name === chosen, element("strong", "", one.name), ...lines));
  });
  replaceLinks(byId("analyses"), items);
}

/**
 * Rounded as the report rounds it: to two figures of the posterior SD.
 * @param {Estimate} tau
 */
export function estimate({ mean, sd, lower, upper }) {
  const decimals = sd ? Math.min(100, Math.max(0, 1 - Math.floor(Math.log10(sd)))) : 2;
  const interval =
    lower === null || upper === null ? "" : ` (${lower.toFixed(decimals)} to ${upper.toFixed(decimals)})`;
  return `τ ${mean.toFixed(decimals)}${interval}`;
}
