/** @import {History, Standing, Summary, View} from "./types.js" */
import { explain, listen, pathOf, read, statusOf } from "./api.js";
import { byId, link, pause, replaceLinks, say } from "./dom.js";
import { Region } from "./region.js";
import { Settling } from "./settling.js";

const REDRAW_GAP = 400;
const RETRY_GAP = 1500;
const head = new Region(byId("head"));
const body = new Region(byId("body"));
const versions = new Region(byId("history"));
const settling = new Settling();

/** Keeps one analysis on the page up to date. Events say when to look, and each look replaces all that is shown. */
export class Follower {
  /** @type {Standing | null} */
  shown = null;
  /** @type {Standing[]} */
  #versions = [];
  #stream = new AbortController();
  #stale = false;
  #looking = false;
  #ended = false;

  /**
   * @param {string} name
   * @param {number | null} version null follows the latest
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
    const known = this.version === null ? this.shown : this.#versions[this.#versions.length - 1];
    if (!same(latest, known)) this.refresh();
  }

  async refresh() {
    this.#stale = true;
    if (this.#looking) return;
    this.#looking = true;
    while (this.#stale && !this.#ended) {
      this.#stale = false;
      try {
        await this.#look();
        await pause(REDRAW_GAP);
      } catch (failure) {
        const status = statusOf(failure);
        // With no answer, the last view stays, under the bar's warning.
        if (!this.#ended && (status === 404 || status === 400 || status === 500)) this.#clear(explain(failure));
        this.#stale ||= status !== 404 && status !== 400;
        await pause(RETRY_GAP);
      }
    }
    this.#looking = false;
  }

  async #listen() {
    while (!this.#ended) {
      if (!document.hidden) {
        this.#stream = new AbortController();
        // Whatever ended it, the list's polling reports, and the remedy is to connect again.
        await listen(this.name, this.#stream, (summary) => this.#take(summary)).catch(() => {});
      }
      await pause(RETRY_GAP);
    }
  }

  /** @param {Summary} summary */
  #take(summary) {
    if (this.#ended) return;
    if ((this.version ?? summary.version) === summary.version) settling.take(summary);
    else settling.clear();
    this.refresh();
  }

  async #look() {
    const path = pathOf(this.name);
    /** @type {View} */
    const view = await read(this.version === null ? `${path}/view` : `${path}/versions/${this.version}/view`);
    const running = this.#versions.filter(({ state }) => state === "running");
    // The history does not change from draw to draw, and costs the server every version.
    const unchanged = running.length === 1 && same(running[0], view);
    /** @type {History | null} */
    const history = unchanged ? null : await read(`${path}/history`);
    if (this.#ended) return;
    say(byId("empty"), "");
    byId("analysis").hidden = false;
    head.show(view.head);
    body.show(view.body, view.plots);
    if (history) {
      this.#versions = history.versions;
      versions.show(history.body, history.plots);
    }
    this.#showStanding(view);
  }

  /** @param {Standing} view */
  #showStanding({ version, state }) {
    const latest = this.#versions[this.#versions.length - 1]?.version ?? version;
    const links = this.#versions.map((one) =>
      link(this.name, one.version === latest ? null : one.version, one.version === version, `Version ${one.version}`),
    );
    replaceLinks(byId("versions"), links.length > 1 ? links : []);
    byId("outdated").hidden = version >= latest;
    byId("download-draws").hidden = state !== "complete";
    byId("cancel").hidden = state !== "running" || version < latest;
    document.title = `${this.name}, ${state} · tauflow`;
    if (!same(this.shown, { version, state }))
      byId("announcer").textContent = `${this.name}, version ${version}: ${state}`;
    this.shown = { version, state };
  }

  /** @param {string} reason */
  #clear(reason) {
    this.shown = null;
    this.#versions = [];
    [head, body, versions].forEach((region) => region.show());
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
