/** @import {Drafted, Trial} from "./types.js" */
import { explain, request, save } from "./api.js";
import { FormDialog } from "./dialog.js";
import { byId, element, say } from "./dom.js";
import { Questions } from "./questions.js";
import { Region } from "./region.js";
import { showSettings } from "./settings-form.js";

/** Makes an analysis of some data files: by a draft's questions, by the user's own file, or by a version's settings. */
export class Builder {
  #dialog;
  #questions = new Questions(
    () => this.#showTrial(undefined),
    () => this.#redraft(true),
  );
  #preview = new Region(byId("preview"));
  /** @type {File[]} */
  #data = [];
  /** Null while the analysis is drafted. @type {(() => Blob) | null} */
  #given = null;
  /** @type {Drafted | null} */
  #draft = null;
  /** The analysis whose settings these are, if any. */
  #changing = "";
  #suggestedName = "";
  /** Counts requests, so that only the latest one's reply is shown. */
  #asked = 0;

  /**
   * @param {(name: string) => boolean} exists
   * @param {(name: string, body: FormData) => Promise<void>} submit
   */
  constructor(exists, submit) {
    this.#dialog = new FormDialog("analysis-dialog", async (fields) => {
      const name = String(fields.get("name"));
      const body = await this.#upload();
      const question = `${name} exists. Make this its next version? To keep the two apart, choose another name.`;
      if (name !== this.#changing && exists(name) && !confirm(question)) throw new Error("Choose another name.");
      await submit(name, body);
    });
    for (const name of ["data", "analysis"]) {
      const input = this.#dialog.field(name);
      // Choosing the same file again, once it is mended, would otherwise go unnoticed.
      input.addEventListener("click", () => (input.value = ""));
      input.addEventListener("change", () => this.#take([...(input.files ?? [])], name === "analysis"));
    }
    byId("settings").addEventListener("input", () => this.#showTrial(undefined));
    byId("save-analysis").addEventListener("click", () =>
      this.#attempt(async () => save(this.#file(), `${this.#name()}.yaml`)),
    );
    byId("check-analysis").addEventListener("click", () =>
      this.#attempt(async () => this.#showTrial(await this.#post("checks", await this.#upload()))),
    );
  }

  /** @param {File[]} files any that are named as YAML are analysis files */
  open(files = []) {
    if (!this.#dialog.isOpen()) this.#start("New analysis", "");
    const isAnalysis = (/** @type {File} */ file) => /\.ya?ml$/i.test(file.name);
    this.#take(files.filter(isAnalysis), true);
    this.#take(
      files.filter((file) => !isAnalysis(file)),
      false,
    );
  }

  /**
   * @param {string} name
   * @param {number} version
   * @param {Record<string, any>} settings
   */
  change(name, version, settings) {
    this.#start(`Change version ${version} of ${name}`, name);
    const text = showSettings(byId("settings"), settings);
    this.#given = () => new Blob([text()]);
    this.#showMode();
  }

  /**
   * @param {string} title
   * @param {string} changing
   */
  #start(title, changing) {
    this.#asked++;
    [this.#data, this.#given, this.#draft, this.#changing, this.#suggestedName] = [[], null, null, changing, ""];
    this.#questions.clear();
    byId("settings").replaceChildren();
    byId("analysis-title").textContent = title;
    this.#dialog.open();
    this.#dialog.field("name").value = changing;
    this.#showMode();
  }

  /**
   * @param {File[]} files
   * @param {boolean} analysis
   */
  async #take(files, analysis) {
    if (!files.length) return;
    if (analysis) this.#given = () => files[0];
    else this.#data = files;
    this.#draft = null;
    this.#asked++;
    this.#questions.clear();
    this.#showMode();
    if (analysis || !this.#given) this.#suggestName(await nameIn(files[0], analysis));
    if (!this.#given) await this.#redraft(false);
  }

  /** @param {string} name */
  #suggestName(name) {
    const field = this.#dialog.field("name");
    if (field.value === this.#suggestedName) field.value = name;
    this.#suggestedName = name;
  }

  #showMode() {
    say(byId("chosen-data"), this.#data.length ? `Chosen: ${this.#data.map((file) => file.name).join(", ")}` : "");
    byId("own-file").hidden = Boolean(this.#changing);
    byId("check-analysis").hidden = !this.#given;
    this.#dialog.fail("");
    this.#showTrial(undefined);
  }

  /** @param {boolean} moveOn whether the keyboard goes to what comes next */
  async #redraft(moveOn) {
    this.#draft = null;
    this.#showTrial(undefined);
    await this.#attempt(async () => {
      /** @type {Drafted | undefined} */
      const draft = await this.#post(
        "drafts",
        form("answers", new Blob([JSON.stringify(this.#questions.answers)]), this.#data),
      );
      if (!draft) return;
      this.#draft = draft;
      this.#questions.show(draft.questions);
      this.#showTrial(draft.trial);
      const next = this.#questions.next()?.querySelector("select:not([hidden]), input") ?? byId("trial");
      if (moveOn) /** @type {HTMLElement} */ (next).focus();
      if (moveOn && next === byId("trial")) next.scrollIntoView();
    });
  }

  /**
   * @param {string} path
   * @param {FormData} body
   * @returns {Promise<any>} undefined if the form has changed since
   */
  async #post(path, body) {
    const mine = ++this.#asked;
    say(byId("working"), "Reading the data…");
    try {
      const reply = await (await request(path, { method: "POST", body })).json();
      return mine === this.#asked ? reply : undefined;
    } catch (failure) {
      if (mine === this.#asked) throw failure;
    } finally {
      if (mine === this.#asked) say(byId("working"), "");
    }
  }

  /** @param {Trial | undefined} trial */
  #showTrial(trial) {
    const notes = trial ? [...(this.#draft?.cautions ?? []), ...trial.warnings] : [];
    byId("trial").hidden = !trial;
    byId("trial-warnings").replaceChildren(...notes.map((note) => element("li", "", note)));
    byId("left-out").replaceChildren(...(this.#draft?.left_out ?? []).map((note) => element("li", "", note)));
    this.#preview.show(trial?.blocks);
    say(byId("trial-refusal"), trial?.refusal ?? "");
    say(byId("working"), "");
    byId("save-analysis").hidden = !this.#changing && !this.#draft?.trial;
  }

  /** @param {() => Promise<void>} action */
  async #attempt(action) {
    this.#dialog.fail("");
    await action().catch((failure) => this.#dialog.fail(explain(failure)));
  }

  #name() {
    return this.#dialog.field("name").value || "analysis";
  }

  #file() {
    if (this.#given) return this.#given();
    if (!this.#data.length) throw new Error("Choose the data first.");
    if (!this.#draft || this.#questions.next()) {
      this.#questions.next()?.scrollIntoView({ block: "nearest" });
      throw new Error("Confirm each marked question first. A wrong guess there could reverse the answer.");
    }
    return new Blob([this.#draft.text.replace(/^name:.*/, () => `name: ${JSON.stringify(this.#name())}`)]);
  }

  async #upload() {
    const file = this.#file();
    if (!this.#data.length && !/^\s*"?dataset"?:/m.test(await file.text())) throw new Error("Choose the data first.");
    return form("analysis", file, this.#draft?.files.map((k) => this.#data[k]) ?? this.#data);
  }
}

/**
 * @param {string} field
 * @param {Blob} text
 * @param {File[]} data
 */
function form(field, text, data) {
  const body = new FormData();
  body.append(field, text);
  data.forEach((file) => body.append("data", file));
  return body;
}

/**
 * Only a suggestion, from an analysis file's name setting or the file's own name.
 * @param {File} file
 * @param {boolean} analysis
 */
async function nameIn(file, analysis) {
  const named = analysis ? /^name:[ \t]*["']?([\w.-]+)/m.exec(await file.slice(0, 1 << 16).text()) : null;
  return (named?.[1] ?? file.name.replace(/\.[^.]*(\.gz)?$/, "").replace(/[^\w.-]+/g, "-"))
    .replace(/^[._-]+/, "")
    .slice(0, 64);
}
