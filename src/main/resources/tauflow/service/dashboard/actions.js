/** @import {Follower} from "./follower.js" */
import { download, explain, pathOf, request } from "./api.js";
import { FormDialog } from "./dialog.js";
import { byId, say } from "./dom.js";

/**
 * Connects the buttons that upload, download, cancel, undo and delete.
 * @param {() => Follower | null} current
 * @param {(name: string | null) => Promise<void>} turnTo shows an analysis after a change, or with null, any other
 */
export function connectActions(current, turnTo) {
  /**
   * @param {string} name
   * @param {string} path
   * @param {RequestInit} options
   */
  async function upload(name, path, options) {
    const reply = await (
      await request(`${pathOf(name)}${path}${path.includes("?") ? "&" : "?"}sender=dashboard`, options)
    ).json();
    await turnTo(name);
    const ignored = reply.ignored_columns?.length ? [`Ignored columns: ${reply.ignored_columns.join(", ")}.`] : [];
    const warnings = reply.warnings.map((/** @type {string} */ warning) => `Warning: ${warning}`);
    say(byId("message"), [reply.message, ...ignored, ...warnings].join("\n"));
  }

  /**
   * @param {string} id
   * @param {(name: string, version: number) => Promise<unknown> | void} action
   */
  function onClick(id, action) {
    byId(id).addEventListener("click", async () => {
      const follower = current();
      say(byId("message"), "");
      try {
        if (follower?.shown) await action(follower.name, follower.shown.version);
      } catch (failure) {
        say(byId("message"), explain(failure));
      }
    });
  }

  const analysis = new FormDialog("analysis-dialog", (body) => {
    const name = String(body.get("name"));
    body.delete("name");
    return upload(name, "", { method: "PUT", body });
  });
  analysis.field("analysis").addEventListener("change", async () => {
    const file = analysis.field("analysis").files?.[0];
    const suggestion = file ? await nameIn(file) : "";
    analysis.field("name").value ||= suggestion;
  });
  byId("new-analysis").addEventListener("click", () => analysis.open());

  let growing = "";
  const wave = new FormDialog("wave-dialog", (body) => upload(growing, "/waves", { method: "POST", body }));
  onClick("add-wave", (name) => {
    growing = name;
    byId("wave-title").textContent = `Add a wave to ${name}`;
    wave.open();
  });

  const files = [
    ["report", "/report.html", "report.html"],
    ["summary", "", "summary.json"],
    ["estimates", "/estimates.csv", "estimates.csv"],
    ["draws", "/draws.csv", "draws.csv"],
  ];
  for (const [id, path, file] of files) {
    onClick(`download-${id}`, (name, version) =>
      download(`${pathOf(name)}/versions/${version}${path}`, `${name}-v${version}-${file}`),
    );
  }
  onClick("cancel", async (name) => {
    if (!confirm(`Stop the unfinished versions of ${name}? Their rows are kept.`)) return;
    say(byId("message"), (await (await request(`${pathOf(name)}/cancel`, { method: "POST" })).json()).message);
  });
  onClick("undo", async (name) => {
    const last = current()?.history?.undo;
    if (last && confirm(`Take back the last upload to ${name}${last.file ? `, ${last.file}` : ""}?`))
      await upload(name, `/undo?position=${last.position}`, { method: "POST" });
  });
  onClick("delete", async (name) => {
    if (!confirm(`Delete ${name}, with its data and every version? This cannot be undone.`)) return;
    await request(pathOf(name), { method: "DELETE" });
    await turnTo(null);
  });
}

/**
 * Only a suggestion, from the file's name setting or its own name.
 * @param {File} file
 */
async function nameIn(file) {
  const named = /^name:[ \t]*["']?([\w.-]+)/m.exec(await file.slice(0, 1 << 16).text());
  return named?.[1] ?? file.name.replace(/\.[^.]*$/, "").replace(/[^\w.-]+/g, "-");
}
