/** @import {Brief, History} from "./types.js" */
import { byId, element, link, replaceLinks } from "./dom.js";
import { estimate } from "./list.js";
import { Region } from "./region.js";

const FIGURE = `<figure><div class="panels full"><div class="plot" data-plot="versions"></div></div>
<figcaption>The complete versions that ask the same question as the newest. A new wave changes what τ covers, so τ can move although no earlier wave's effect has.</figcaption></figure>`;

const plot = new Region(byId("history-plot"));

/**
 * Shows the runs that are newer than the answer, and a page of all the versions.
 * @param {string} name
 * @param {History} history
 * @param {number} shown
 */
export function showVersions(name, history, shown) {
  const { answer, newer, versions, plots } = history;
  const latest = newer.at(-1)?.version ?? answer ?? shown;
  const open = (/** @type {number} */ version, /** @type {string} */ text) =>
    link(name, version === answer ? null : version, version === shown, text);

  byId("outdated").hidden = !answer || answer === shown;
  if (answer) {
    const standing = shown < answer ? "This is an earlier version. " : "This version is not the answer. ";
    replaceLinks(byId("outdated"), [
      element("span", "", standing),
      open(answer, `Go to the newest answer, version ${answer}.`),
    ]);
  }

  const beside = newer.filter(({ version }) => version !== shown);
  byId("newer").hidden = beside.length === 0;
  replaceLinks(
    byId("newer"),
    beside.map((one) =>
      element(
        "div",
        `notice ${one.state === "running" ? "running" : "stopped"}`,
        open(one.version, `Version ${one.version}`),
        ` ${progress(one)}`,
        ...lines(one.changed),
      ),
    ),
  );

  byId("history").hidden = latest < 2;
  plot.show(plots.length ? [FIGURE] : [], plots);
  replaceLinks(
    byId("versions"),
    [...versions]
      .reverse()
      .map((one) =>
        element(
          "tr",
          "",
          ...[
            [open(one.version, `Version ${one.version}`)],
            [date(one.submitted_at)],
            lines(one.changed),
            lines(result(one)),
          ].map((cell) => element("td", "", ...cell)),
        ),
      ),
  );
  byId("older").hidden = (versions[0]?.version ?? 1) <= 1;
  byId("newest").hidden = (versions.at(-1)?.version ?? 0) >= latest;
}

export function clearVersions() {
  plot.show();
}

/** @param {string[]} texts */
function lines(texts) {
  return texts.map((text) => element("span", "line", text));
}

/** @param {string} instant */
function date(instant) {
  return new Date(instant).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" });
}

/** @param {Brief} version */
function progress({ state, queued, draws, draws_planned, tau, error }) {
  if (queued) return "is queued, and takes in new rows until it starts.";
  if (state !== "running") return state === "failed" ? `failed: ${error}` : `was ${state}.`;
  const early = tau ? ` Provisional, not to be quoted: ${estimate(tau)}.` : "";
  return `is running: ${draws.toLocaleString("en")} of ${draws_planned?.toLocaleString("en")} draws.${early}`;
}

/** @param {Brief} version */
function result({ state, queued, tau, changes }) {
  if (state !== "complete" || !tau) return [queued ? "queued" : state];
  const moved = changes?.tau_moved_sds;
  return moved === undefined
    ? [estimate(tau)]
    : [estimate(tau), `moved ${moved.toFixed(2)} sds from version ${changes?.since_version}`];
}
