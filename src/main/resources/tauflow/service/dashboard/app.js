/** @import {Listed} from "./types.js" */
import { connectActions } from "./actions.js";
import { Refusal, explain, hasToken, mayChange, read, request, statusOf, useToken } from "./api.js";
import { FormDialog } from "./dialog.js";
import { address, byId, pause, say } from "./dom.js";
import { Follower } from "./follower.js";
import { showList } from "./list.js";

const POLL_GAP = 2000;
/** @type {Follower | null} */
let follower = null;
/** @type {Listed[]} */
let analyses = [];
let askedForToken = false;
/** Whether the token's rights have been asked for since it, or the connection, last changed. */
let rightsKnown = false;

const token = new FormDialog("token-dialog", async (fields) => {
  const typed = String(fields.get("token")).trim();
  await request("analyses", {}, typed).catch((failure) => {
    throw statusOf(failure) === 401 ? new Refusal(401, "The server does not know that token.") : failure;
  });
  useToken(typed);
  rightsKnown = false;
  await poll();
});

/** Shows what the address names. */
function route() {
  const query = new URLSearchParams(location.search);
  const name = query.get("analysis") || undefined;
  const written = query.get("version");
  const version = written === null ? null : Number(written);
  if (name && written !== null && !/^[1-9]\d{0,8}$/.test(written)) {
    follower?.end();
    follower = null;
    say(
      byId("empty"),
      `The address asks for version “${written}”, but a version is a whole number from 1. Choose ${name} from the list for its newest answer.`,
    );
  } else if (name !== follower?.name || version !== follower?.version) {
    follower?.end();
    follower = name ? new Follower(name, version) : null;
  }
  showList(analyses, name);
}

/** @param {string} target */
function go(target) {
  history.pushState(null, "", target);
  say(byId("message"), "");
  route();
}

/** Reads the list, which also tells whether the server can be reached. */
async function poll() {
  try {
    analyses = await read("analyses");
    if (!rightsKnown) document.body.classList.toggle("read-only", !(await mayChange()));
    rightsKnown = true;
  } catch (failure) {
    rightsKnown = false;
    showFailure(failure);
    return;
  }
  if (byId("message").classList.contains("unanswered")) say(byId("message"), "");
  showConnection("Live", false);
  const first = analyses.find(({ state }) => state === "running") ?? analyses[0];
  const named = new URLSearchParams(location.search).get("analysis");
  if (!named && first) history.replaceState(null, "", address(first.name, null));
  route();
  if (follower) follower.compare(analyses.find(({ name }) => name === follower?.name));
  else if (!named)
    say(
      byId("empty"),
      document.body.classList.contains("read-only")
        ? "There are no analyses yet."
        : "There are no analyses yet. Drop a data file here, or choose “New analysis”.",
    );
}

/** @param {unknown} failure */
function showFailure(failure) {
  const status = statusOf(failure);
  if (status !== 401) {
    showConnection(`Reconnecting; this may be out of date. ${status ? explain(failure) : ""}`.trim(), true);
    return;
  }
  if (!askedForToken) token.open();
  askedForToken = true;
  showConnection("A token is needed.", true);
}

/**
 * @param {string} text
 * @param {boolean} offline
 */
function showConnection(text, offline) {
  say(byId("connection"), text);
  document.body.classList.toggle("offline", offline);
  byId("change-token").hidden = !askedForToken && !hasToken();
}

connectActions(
  () => follower,
  async (name) => {
    go(name === null ? location.pathname : address(name, null));
    follower?.refresh();
    await poll();
    // Once any dialog has closed, and given the focus back.
    setTimeout(() => {
      byId("results").focus({ preventScroll: true });
      scrollTo(0, 0);
    });
  },
  (name) => analyses.some((one) => one.name === name),
);
byId("older").addEventListener("click", () => follower?.page(true));
byId("newest").addEventListener("click", () => follower?.page(false));
byId("change-token").addEventListener("click", () => token.open());
addEventListener("popstate", route);
document.addEventListener("visibilitychange", () => (document.hidden ? follower?.rest() : poll()));
document.addEventListener("click", (event) => {
  const link = event.target instanceof Element ? event.target.closest("a.route") : null;
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  go(link.getAttribute("href") ?? "");
  scrollTo(0, 0);
});

route();
for (;;) {
  if (!document.hidden) await poll();
  await pause(POLL_GAP);
}
