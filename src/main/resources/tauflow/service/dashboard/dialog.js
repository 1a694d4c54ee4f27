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
    // The browser returns the focus to the button that opened it, unless there was none or it has gone.
    this.#dialog.addEventListener("close", () => {
      const focused = document.activeElement;
      if (focused === document.body || this.#dialog.contains(focused)) byId("results").focus({ preventScroll: true });
    });
    this.form.addEventListener("submit", async (event) => {
      event.preventDefault();
      if (submit.ariaDisabled === "true") return;
      this.fail("");
      // A disabled button would lose the focus.
      Object.assign(submit, { ariaDisabled: "true", textContent: "Sending…" });
      try {
        await action(new FormData(this.form));
        this.#dialog.close();
      } catch (failure) {
        // It may have been closed during a long upload, and the failure must not go unseen.
        if (!this.isOpen()) this.#dialog.showModal();
        this.fail(explain(failure));
      } finally {
        Object.assign(submit, { ariaDisabled: "false", textContent: label });
      }
    });
  }

  isOpen() {
    return this.#dialog.open;
  }

  /** With empty fields, so that nothing from the last time is sent unseen. */
  open() {
    if (this.isOpen()) return;
    this.form.reset();
    this.fail("");
    this.#dialog.showModal();
  }

  /** @param {string} cause empty for none */
  fail(cause) {
    say(this.#error, cause);
  }

  /** @param {string} name */
  field(name) {
    return /** @type {HTMLInputElement} */ (this.form.elements.namedItem(name));
  }
}
