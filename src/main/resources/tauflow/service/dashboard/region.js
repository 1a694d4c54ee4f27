/** @import {Plot} from "./types.js" */
import { PlotView } from "./plot-view.js";

/** A part of the page made of the server's blocks. Those that have not changed stay, with their focus and selection. */
export class Region {
  #place;
  /** @type {WeakMap<Element, string>} */
  #sources = new WeakMap();
  /** @type {Map<string, PlotView>} */
  #views = new Map();

  /** @param {HTMLElement} place */
  constructor(place) {
    this.#place = place;
  }

  /**
   * @param {string[]} blocks HTML of one element each, in which the server has escaped all of the user's text
   * @param {Plot[]} plots
   */
  show(blocks = [], plots = []) {
    const children = this.#place.children;
    [...children]
      .filter((child) => !blocks.includes(this.#sources.get(child) ?? ""))
      .forEach((child) => child.remove());
    blocks.forEach((html, index) => {
      if (this.#sources.get(children[index]) === html) return;
      const template = Object.assign(document.createElement("template"), { innerHTML: html });
      const block = /** @type {Element} */ (template.content.firstElementChild);
      this.#sources.set(block, html);
      this.#place.insertBefore(block, children[index] ?? null);
    });
    [...children].slice(blocks.length).forEach((child) => child.remove());
    this.#showPlots(plots);
  }

  /** @param {Plot[]} plots */
  #showPlots(plots) {
    for (const [id, view] of this.#views) {
      if (!plots.some((plot) => plot.id === id)) {
        view.dispose();
        this.#views.delete(id);
      }
    }
    for (const plot of plots) {
      const view = this.#views.get(plot.id) ?? new PlotView();
      this.#views.set(plot.id, view);
      const place = this.#place.querySelector(`[data-plot="${plot.id}"]`);
      if (view.root.parentElement !== place) place?.append(view.root);
      view.show(plot);
    }
  }
}
