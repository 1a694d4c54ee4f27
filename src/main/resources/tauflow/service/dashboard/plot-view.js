/** @import {Chart, Plot, Stop} from "./types.js" */
import { init } from "./echarts.js";
import { FONT } from "./axes.js";
import { drawChart } from "./chart.js";
import { byId, element } from "./dom.js";
import { drawForest } from "./forest.js";

/** @type {Record<string, number>} */
const STEPS = { ArrowRight: 1, ArrowLeft: -1 };

/** One plot on the page. It is drawn only while near the screen, so a long page stays quick as draws arrive. */
export class PlotView {
  #title = element("strong");
  #x = element("div", "x");
  #y = element("div", "y");
  #area = element("div", "area");
  #legend = element("div", "legend");
  root = element("div", "drawing", this.#title, this.#y, this.#area, this.#x, this.#legend);

  /** @type {Plot | null} */
  #plot = null;
  /** @type {ReturnType<typeof init> | null} */
  #chart = null;
  /** @type {Stop[]} */
  #stops = [];
  #stop = -1;
  #near = false;
  /** The definition and width last drawn. */
  #drawn = "";
  #sizes = new ResizeObserver(() => requestAnimationFrame(() => this.#draw()));
  #sight = new IntersectionObserver(
    (entries) => {
      this.#near = entries[entries.length - 1].isIntersecting;
      this.#draw();
    },
    { rootMargin: "600px" },
  );

  constructor() {
    this.#area.tabIndex = 0;
    this.#area.setAttribute("role", "application");
    this.#area.addEventListener("keydown", (event) => this.#step(event));
    this.#area.addEventListener("blur", () => this.#chart?.dispatchAction({ type: "hideTip" }));
    this.#sizes.observe(this.#area);
    this.#sight.observe(this.root);
    addEventListener("beforeprint", this.#drawForPrint);
  }

  /** @param {Plot} plot */
  show(plot) {
    this.#plot = plot;
    this.#title.textContent = plot.title;
    this.#area.setAttribute("aria-label", `${plot.title}. The left and right arrow keys read out its points.`);
    this.#x.textContent = plot.x.label;
    this.#y.hidden = plot.kind !== "Chart";
    if (plot.kind === "Chart") {
      this.#y.textContent = plot.y.label;
      this.#legend.replaceChildren(...keys(plot));
    }
    this.#draw();
  }

  dispose() {
    removeEventListener("beforeprint", this.#drawForPrint);
    this.#sizes.disconnect();
    this.#sight.disconnect();
    this.#chart?.dispose();
    this.#plot = null;
  }

  #drawForPrint = () => this.#draw(true);

  #draw(always = false) {
    const plot = this.#plot;
    const width = this.#area.clientWidth;
    const wanted = width + JSON.stringify(plot);
    // A forest plot's height comes from drawing it, and the page must not jump as it scrolls.
    if (!plot || width === 0 || wanted === this.#drawn || !(always || this.#near || plot.kind === "ForestPlot")) return;
    this.#drawn = wanted;
    const { option, stops, height, inset } = plot.kind === "Chart" ? drawChart(plot, width) : drawForest(plot, width);
    this.#stops = stops;
    this.#area.style.height = height ? `${height}px` : "";
    this.#x.style.padding = inset ? `0 ${inset[1]}px 0 ${inset[0]}px` : "";
    this.#chart ??= init(this.#area, undefined, { renderer: "svg" });
    this.#chart.resize();
    const tooltip = { confine: true, formatter: (/** @type {Stop} */ at) => this.#tip(at) };
    this.#chart.setOption({ ...option, tooltip, animation: false, textStyle: { fontFamily: FONT } }, true);
  }

  /**
   * An element, as ECharts would take a string for HTML.
   * @param {Stop} at
   */
  #tip(at) {
    const stop = this.#stops.find((one) => one.seriesIndex === at.seriesIndex && one.dataIndex === at.dataIndex);
    return element("div", "tip", stop?.text ?? "");
  }

  /** @param {KeyboardEvent} event */
  #step(event) {
    const step = STEPS[event.key];
    if (!step || event.altKey || this.#stops.length === 0) return;
    event.preventDefault();
    this.#stop = Math.max(0, Math.min(this.#stops.length - 1, this.#stop + step));
    const { seriesIndex, dataIndex, text } = this.#stops[this.#stop];
    this.#chart?.dispatchAction({ type: "showTip", seriesIndex, dataIndex });
    byId("announcer").textContent = text;
  }
}

/** @param {Chart} chart */
function keys(chart) {
  return chart.series
    .filter((series) => series.name && series.data.length > 0)
    .map((series) => {
      const sample = element("i", series.mark);
      sample.style.color = series.colour;
      return element("span", "", sample, series.name);
    });
}
