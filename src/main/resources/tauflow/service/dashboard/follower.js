/** @import {History, Standing, Summary, View} from "./types.js" */
import { explain, listen, pathOf, read, statusOf } from "./api.js";
import { byId, pause, say } from "./dom.js";
import { Region } from "./region.js";
import { Settling } from "./settling.js";
import { clearVersions, showVersions } from "./versions.js";

const REDRAW_GAP = 400;
const RETRY_GAP = 1500;
const head = new Region(byId("head"));
const body = new Region(byId("body"));

const settling = new Settling();

/** Keeps one analysis on the page up to date. Each event triggers a new read of what is shown. */
export class Follower {
  /** @type {Standing | null} */
  shown = null;
  /** @type {History | null} */
  history = null;
  /** The query that picks the page of versions. */
  #page = "";
  #stream = new AbortController();
  #stale = false;
  #final = false;
  #looking = false;
  #ended = false;
  /** Whether the server has no such analysis or version, so that asking again is useless until the list changes. */
  #absent = false;
  /** @type {Standing | undefined} */
  #listed;

  /**
   * @param {string} name
   * @param {number | null} version null follows the newest answer
   */
  constructor(name, version) {
    this.name = name;
    this.version = version;
    this.refresh();
    this.#listen();
  }

  end() {
    this.#ended = true;
    this.#stream.abort();
    this.#clear("");
  }

  /** A browser allows few connections to one server, so a hidden tab gives up its stream. */
  rest() {
    this.#stream.abort();
  }

  /**
   * Looks again if the list of analyses knows better, as it does when the stream has died unnoticed.
   * @param {Standing | undefined} latest
   */
  compare(latest) {
    const known = this.history?.newer.at(-1) ?? { version: this.history?.answer ?? 0, state: "complete" };
    if (!same(latest, this.#absent ? this.#listed : known)) this.refresh();
    this.#listed = latest;
  }

  /** @param {boolean} older false goes back to the newest */
  page(older) {
    this.#page = older ? `?before=${this.history?.versions[0].version}` : "";
    this.refresh();
  }

  async refresh() {
    this.#stale = true;
    if (this.#looking) return;
    this.#looking = true;
    while (this.#stale && !this.#ended) {
      this.#stale = false;
      try {
        await this.#look();
        this.#absent = false;
        await pause(REDRAW_GAP);
      } catch (failure) {
        const status = statusOf(failure);
        // With no answer, the last view stays, under the bar's warning.
        if (!this.#ended && (status === 404 || status === 400 || status === 500)) this.#clear(explain(failure));
        this.#absent = status === 404 || status === 400;
        this.#stale ||= !this.#absent;
        await pause(RETRY_GAP);
      }
    }
    this.#looking = false;
  }

  async #listen() {
    while (!this.#ended) {
      if (!document.hidden && !this.#absent) {
        this.#stream = new AbortController();
        // Whatever ended it, the list's polling reports, and the remedy is to connect again.
        await listen(this.name, this.#stream, (summary) => this.#take(summary)).catch(() => {});
        // The stream also ends on a deletion, after which the same version number may be another analysis's.
        this.#final = false;
      }
      await pause(RETRY_GAP);
    }
  }

  /** @param {Summary} summary */
  #take(summary) {
    if (this.#ended) return;

    if (this.shown?.version === summary.version) settling.take(summary);
    this.refresh();
  }

  async #look() {
    const path = pathOf(this.name);
    /** @type {History} */
    const history = await read(`${path}/timeline${this.#page}`);
    const version = this.version ?? history.answer ?? history.newer[0].version;
    // A version that has ended never changes.
    const settled = this.#final && this.shown?.version === version;
    /** @type {View | null} */
    const view = settled ? null : await read(`${path}/versions/${version}/view`);
    if (this.#ended) return;
    say(byId("empty"), "");
    byId("analysis").hidden = false;
    this.history = history;
    if (view) this.#show(view);
    showVersions(this.name, history, version);
    byId("cancel").hidden = !history.newer.some(({ state }) => state === "running");
    byId("undo").hidden = !history.undo;
  }

  /** @param {View} view */
  #show({ version, state, ...view }) {
    if (this.shown?.version !== version || (state !== "running" && state !== "complete")) settling.clear();
    this.#final = state !== "running";
    head.show(view.head);
    body.show(view.body, view.plots);
    byId("download-estimates").hidden = byId("download-draws").hidden = state !== "complete";
    document.title = `${this.name}, ${state} · tauflow`;
    if (!same(this.shown, { version, state }))
      byId("announcer").textContent = `${this.name}, version ${version}: ${state}`;
    this.shown = { version, state };
  }

  /** @param {string} reason */
  #clear(reason) {
    this.shown = null;
    this.history = null;
    [head, body].forEach((region) => region.show());
    clearVersions();
    settling.clear();
    byId("analysis").hidden = true;
    document.title = "tauflow";
    say(byId("empty"), reason);
  }
}

/**
 * @param {Standing | null | undefined} one
 * @param {Standing | null | undefined} other
 */
function same(one, other) {
  return one?.version === other?.version && one?.state === other?.state;
}
