/** @import {Summary} from "./types.js" */

const TOKEN = "tauflow-token";
const READ_TIMEOUT = 20_000;
/** The server repeats a summary every 20 seconds, so a longer silence is a dead connection. */
const LONGEST_SILENCE = 45_000;

/** A request that failed. Its status is 0 if there was no answer. */
export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** @param {unknown} failure */
export function statusOf(failure) {
  return failure instanceof Refusal ? failure.status : 0;
}

/** @param {unknown} failure */
export function explain(failure) {
  return failure instanceof Error ? failure.message : String(failure);
}

export function hasToken() {
  return sessionStorage.getItem(TOKEN) !== null;
}

/** @param {string} token */
export function useToken(token) {
  sessionStorage.setItem(TOKEN, token);
}

/** @param {string} name */
export function pathOf(name) {
  return `analyses/${encodeURIComponent(name)}`;
}

/**
 * @param {string} path relative, so that a proxy may serve the dashboard under a prefix
 * @param {RequestInit} options
 * @param {string | null} token
 */
export async function request(path, options = {}, token = sessionStorage.getItem(TOKEN)) {
  if (options.body instanceof FormData) await Promise.all([...options.body.values()].map(requireSendable));
  const headers = new Headers(token === null ? {} : { Authorization: `Bearer ${token}` });
  const response = await fetch(path, { ...options, headers }).catch(() => {
    const cutOff = " It may be down, or have cut off an upload that is too large or lacks the write token.";
    throw new Refusal(0, `The server did not answer.${options.body ? cutOff : ""}`);
  });
  if (response.ok) return response;
  const body = await response.json().catch(() => ({}));
  const foreign =
    response.status === 413
      ? "A proxy in front of tauflow refused the upload as too large. Raise its limit (client_max_body_size in nginx), or gzip the file."
      : `The server answered with status ${response.status}.`;
  throw new Refusal(response.status, body.error ?? foreign);
}

/**
 * A browser will not send a file that has changed since it was chosen, and says only that the request failed.
 * @param {FormDataEntryValue} file
 */
async function requireSendable(file) {
  if (!(file instanceof File)) return;
  await file
    .slice(0, 1)
    .arrayBuffer()
    .catch(() => {
      throw new Error(`${file.name} has changed since it was chosen. Choose it again.`);
    });
  if (file.size === 0) throw new Error(`${file.name} is empty. Choose the file that has its contents.`);
}

/** Whether this tab's token allows changes. */
export function mayChange() {
  return request("access", { method: "POST", signal: AbortSignal.timeout(READ_TIMEOUT) }).then(
    () => true,
    (failure) => (statusOf(failure) === 403 ? false : Promise.reject(failure)),
  );
}

/** @param {string} path */
export async function read(path) {
  return (await request(path, { signal: AbortSignal.timeout(READ_TIMEOUT) })).json();
}

/**
 * Shows a page in a new tab. A plain link could not carry the token.
 * @param {string} path
 * @param {string} name what it is saved as, if the browser allows no tab
 */
export async function openPage(path, name) {
  // A tab may be opened only while the click lasts.
  const tab = open("", "_blank");
  try {
    const page = await (await request(path)).blob();
    if (tab) tab.location.href = URL.createObjectURL(page);
    else save(page, name);
  } catch (failure) {
    tab?.close();
    throw failure;
  }
}

/**
 * @param {Blob} content
 * @param {string} name
 */
export function save(content, name) {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), READ_TIMEOUT);
}

/**
 * Reads an analysis's server-sent summaries until the stream ends. EventSource could not carry the token.
 * @param {string} name
 * @param {AbortController} connection aborted here if the server falls silent
 * @param {(summary: Summary) => void} take
 */
export async function listen(name, connection, take) {
  const watch = () => setTimeout(() => connection.abort(), LONGEST_SILENCE);
  let watchdog = watch();
  try {
    const response = await request(`${pathOf(name)}/events`, { signal: connection.signal });
    const reader = /** @type {ReadableStream} */ (response.body).pipeThrough(new TextDecoderStream()).getReader();
    let unfinished = "";
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      clearTimeout(watchdog);
      watchdog = watch();
      const lines = (unfinished + chunk.value).split("\n");
      unfinished = lines.pop() ?? "";
      lines.filter((line) => line.startsWith("data:")).forEach((line) => take(JSON.parse(line.slice("data:".length))));
    }
  } finally {
    clearTimeout(watchdog);
  }
}
