import { explain } from "./api.js";
import { byId, say } from "./dom.js";

/** A form in a modal dialog. It closes when its action succeeds, and shows the cause when it does not. */
export class FormDialog {
  #dialog;
  #error;

  /**
   * @param {string} id
   * @param {(fields: FormData) => Promise<void>} action
   */
  constructor(id, action) {
    this.#dialog = /** @type {HTMLDialogElement} */ (byId(id));
    this.#error = /** @type {HTMLElement} */ (this.#dialog.querySelector("[role=alert]"));
    this.form = /** @type {HTMLFormElement} */ (this.#dialog.querySelector("form"));
    const submit = /** @type {HTMLButtonElement} */ (this.form.querySelector(".primary"));
    const label = submit.textContent;
    this.form.querySelector("[data-close]")?.addEventListener("click", () => this.#dialog.close());
    this.form.addEventListener("submit", async (event) => {
      event.preventDefault();
      say(this.#error, "");
      Object.assign(submit, { disabled: true, textContent: "Sending…" });
      try {
        await action(new FormData(this.form));
        this.form.reset();
        this.#dialog.close();
      } catch (failure) {
        // It may have been closed during a long upload, and the failure must not go unseen.
        this.open();
        say(this.#error, explain(failure));
      } finally {
        Object.assign(submit, { disabled: false, textContent: label });
      }
    });
  }

  open() {
    if (this.#dialog.open) return;
    say(this.#error, "");
    this.#dialog.showModal();
  }

  /** @param {string} name */
  field(name) {
    return /** @type {HTMLInputElement} */ (this.form.elements.namedItem(name));
  }
}
