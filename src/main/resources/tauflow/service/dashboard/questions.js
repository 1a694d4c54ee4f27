/** @import {Question} from "./types.js" */
import { byId, element } from "./dom.js";

/** What the user came to ask is shown even where the data suggest it. */
const ALWAYS_SHOWN = ["question", "times"];
const SUBJECT = ["exposure", "outcome"];

/** A draft's questions as a form. An edit counts only once it is confirmed. */
export class Questions {
  /** @type {Record<string, string[]>} */
  answers = {};
  /** @type {Question[]} */
  #asked = [];
  /** Those that are drawn, by their JSON, so that one that has not changed keeps its edits. @type {Map<string, HTMLElement>} */
  #drawn = new Map();
  #edited;
  #confirmed;

  /**
   * @param {() => void} edited
   * @param {() => void} confirmed
   */
  constructor(edited, confirmed) {
    this.#edited = edited;
    this.#confirmed = confirmed;
  }

  clear() {
    this.answers = {};
    this.show([]);
  }

  /** The first question that is open, or edited and not confirmed. */
  next() {
    return /** @type {HTMLElement | null} */ (byId("draft").querySelector("fieldset.open"));
  }

  /** @param {Question[]} questions */
  show(questions) {
    this.#asked = questions;
    // The later questions depend on the exposure and the outcome.
    const undecided = questions.some(({ key, open }) => open && SUBJECT.includes(key));
    const shown = undecided ? questions.slice(0, questions.findIndex(({ key }) => key === "outcome") + 1) : questions;
    const before = this.#drawn;
    this.#drawn = new Map(
      shown.map((one) => [JSON.stringify(one), before.get(JSON.stringify(one)) ?? this.#draw(one)]),
    );
    const sets = [...this.#drawn.values()];
    const asked = shown.map(({ key, open }) => open || key in this.answers || ALWAYS_SHOWN.includes(key));
    byId("questions").replaceChildren(...sets.filter((_, k) => asked[k]));
    byId("inferred").replaceChildren(...sets.filter((_, k) => !asked[k]));
    byId("inferences").hidden = !asked.includes(false);
  }

  /** @param {Question} question */
  #draw(question) {
    const { control, value } = controlOf(question);
    const confirm = Object.assign(element("button", "", "Confirm"), { type: "button" });
    const set = element("fieldset", question.open ? "open" : "", element("legend", "", question.text), control);
    set.dataset.question = question.key;
    if (question.options.length || question.form === "typed") set.append(confirm);
    set.addEventListener("input", () => {
      set.classList.add("open");
      this.#edited();
    });
    set.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.target === confirm) return;
      event.preventDefault();
      confirm.click();
    });
    confirm.addEventListener("click", () => {
      if (question.form === "one" && !value()[0]) return;
      set.classList.remove("open");
      this.#drawn.delete(JSON.stringify(question));
      this.#answer(question, value());
    });
    return set;
  }

  /**
   * @param {Question} question
   * @param {string[]} answer
   */
  #answer(question, answer) {
    const keys = this.#asked.map(({ key }) => key);
    if (String(answer) !== String(question.taken)) {
      const kept = [...keys.slice(0, keys.indexOf(question.key)), ...(SUBJECT.includes(question.key) ? SUBJECT : [])];
      this.answers = Object.fromEntries(Object.entries(this.answers).filter(([key]) => kept.includes(key)));
    }
    this.answers[question.key] = answer;
    this.#confirmed();
  }
}

/**
 * @param {Question} question
 * @returns {{control: HTMLElement, value: () => string[]}}
 */
function controlOf({ form, text, options, taken = [] }) {
  if (form === "typed") {
    const input = Object.assign(document.createElement("input"), { value: taken.join(", "), ariaLabel: text });
    return { control: input, value: () => [input.value] };
  }
  if (form === "one") {
    const select = Object.assign(document.createElement("select"), { ariaLabel: text, hidden: !options.length });
    select.append(new Option("Choose…", ""));
    for (const { value, note } of options)
      select.append(new Option(note ? `${value} (${note})` : value, value, false, taken.includes(value)));
    return { control: select, value: () => [select.value] };
  }
  const boxes = options.map(({ value }) =>
    Object.assign(document.createElement("input"), { type: "checkbox", value, checked: taken.includes(value) }),
  );
  const labels = options.map(({ value, note }, k) => element("label", "", boxes[k], value, element("small", "", note)));
  return {
    control: element("div", "choices", ...labels),
    value: () => boxes.filter((box) => box.checked).map((box) => box.value),
  };
}
