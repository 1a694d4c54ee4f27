/** @import {Follower} from "./follower.js" */
import { Refusal, explain, openPage, pathOf, read, request, save } from "./api.js";
import { Builder } from "./builder.js";
import { FormDialog } from "./dialog.js";
import { byId, say } from "./dom.js";

/**
 * Connects the buttons that upload, download, cancel, undo and delete.
 * @param {() => Follower | null} current
 * @param {(name: string | null) => Promise<void>} turnTo shows an analysis after a change, or with null, any other
 * @param {(name: string) => boolean} exists
 */
export function connectActions(current, turnTo, exists) {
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
    byId("message").classList.remove("unanswered");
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
      byId("message").classList.remove("unanswered");
      try {
        if (follower?.shown) await action(follower.name, follower.shown.version);
      } catch (failure) {
        say(byId("message"), explain(failure));
        byId("message").classList.toggle("unanswered", failure instanceof Refusal && failure.status === 0);
      }
    });
  }

  const builder = new Builder(exists, (name, body) => upload(name, "", { method: "PUT", body }));
  byId("new-analysis").addEventListener("click", () => builder.open());
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    // A file that is dropped on another dialog's field is that field's.
    if (document.querySelector("dialog[open]:not(#analysis-dialog)")) return;
    event.preventDefault();
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length && !document.body.classList.contains("read-only")) builder.open(files);
  });
  onClick("change", async (name, version) => builder.change(name, version, await settingsOf(name, version)));
  onClick("download-analysis", async (name, version) =>
    save(new Blob([JSON.stringify(await settingsOf(name, version), null, 2)]), `${name}-v${version}.yaml`),
  );

  let growing = "";
  const wave = new FormDialog("wave-dialog", (body) => upload(growing, "/waves", { method: "POST", body }));
  onClick("add-wave", (name) => {
    growing = name;
    byId("wave-title").textContent = `Add a wave to ${name}`;
    wave.open();
  });

  const files = [
    ["summary", "", "summary.json"],
    ["estimates", "/estimates.csv", "estimates.csv"],
    ["draws", "/draws.csv", "draws.csv"],
  ];
  for (const [id, path, file] of files) {
    onClick(`download-${id}`, async (name, version) =>
      save(await (await request(`${pathOf(name)}/versions/${version}${path}`)).blob(), `${name}-v${version}-${file}`),
    );
  }
  onClick("download-report", (name, version) =>
    openPage(`${pathOf(name)}/versions/${version}/report.html`, `${name}-v${version}-report.html`),
  );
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
 * @param {string} name
 * @param {number} version
 */
async function settingsOf(name, version) {
  const { provenance } = await read(`${pathOf(name)}/versions/${version}`);
  if (!provenance) throw new Error(`Version ${version} has not started, so its settings are not known yet.`);
  return provenance.settings;
}
