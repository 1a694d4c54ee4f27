/** @import {Follower} from "./follower.js" */
import { download, explain, pathOf, request } from "./api.js";
import { FormDialog } from "./dialog.js";
import { byId, say } from "./dom.js";

/**
 * Connects the buttons that upload, download, cancel and delete.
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
    const reply = await (await request(pathOf(name) + path, options)).json();
    await turnTo(name);
    say(byId("message"), reply.created ? "" : `Nothing changed: version ${reply.version} has these data and settings.`);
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
    ["draws", "/draws.csv", "draws.csv"],
  ];
  for (const [id, path, file] of files) {
    onClick(`download-${id}`, (name, version) =>
      download(`${pathOf(name)}/versions/${version}${path}`, `${name}-v${version}-${file}`),
    );
  }
  onClick("cancel", async (name) => {
    if (confirm(`Stop the running version of ${name}?`)) await request(`${pathOf(name)}/cancel`, { method: "POST" });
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
