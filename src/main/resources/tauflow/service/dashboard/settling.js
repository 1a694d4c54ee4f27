/** @import {Datum, Summary} from "./types.js" */
import { BLUE } from "./axes.js";
import { byId } from "./dom.js";
import { Region } from "./region.js";

const FIGURE = `<figure><div class="panels full"><div class="plot" data-plot="settling"></div></div>
<figcaption>The estimates that this page has seen since it was opened.</figcaption></figure>`;
const MOST_POINTS = 400;

/** τ and its interval as draws arrive. No summary keeps that course, so this is the one plot that the page defines. */
export class Settling {
  #region = new Region(byId("settling"));
  /** @type {Datum[]} */
  #points = [];
  #run = "";

  clear() {
    this.#points = [];
    this.#region.show();
  }

  /** @param {Summary} summary */
  take({ version, state, draws, tau, estimand, provenance }) {
    const run = `${version} ${provenance?.submitted_at}`;
    const stopped = state !== "running" && state !== "complete";
    if (run !== this.#run || stopped) this.clear();
    this.#run = run;
    if (!tau || tau.lower === null || tau.upper === null || !estimand || stopped) return;
    // An aggregator that restarts counts its draws again.
    const earlier = this.#points.filter(({ x }, k, all) => x < draws && (all.length < MOST_POINTS || k % 2 === 0));
    this.#points = [...earlier, { x: draws, y: tau.mean, low: tau.lower, high: tau.upper }];
    if (this.#points.length < 2) return;
    const measure =
      estimand.measure ?? `${estimand.scale === "risk_difference" ? "risk of" : "mean"} ${estimand.outcome}`;
    this.#region.show(
      [FIGURE],
      [
        {
          kind: "Chart",
          id: "settling",
          title: `${state === "running" ? "Provisional: " : ""}τ as the draws arrive`,
          x: { label: "Draws", from: 0, whole: true },
          y: { label: `Difference in ${measure}`, whole: false },
          series: [{ name: "τ and 95% interval", mark: "BAND", colour: BLUE, offset: 0, data: this.#points }],
        },
      ],
    );
  }
}
