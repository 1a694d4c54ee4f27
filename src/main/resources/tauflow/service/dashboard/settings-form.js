import { element } from "./dom.js";

/** These hold names of the user's own, and are edited whole. */
const WHOLE = ["regimes", "filters", "missing", "not_missing"];

/**
 * Draws a version's settings as fields, a block at a time.
 * @param {HTMLElement} place
 * @param {Record<string, any>} settings as a summary has them
 * @returns {() => string} the analysis file that the fields now make
 */
export function showSettings(place, settings) {
  const isBlock = (/** @type {string} */ key) => settings[key]?.constructor === Object && !WHOLE.includes(key);
  const keys = Object.keys(settings).filter((key) => key !== "name");
  const general = fieldsOf(
    keys.filter((key) => !isBlock(key)),
    settings,
  );
  const blocks = keys.filter(isBlock).map((key) => ({ key, ...fieldsOf(Object.keys(settings[key]), settings[key]) }));
  const further = fieldsOf(["Another setting", "Its value"], { "Another setting": "", "Its value": "" });
  further.labels[0].append(element("small", "hint", "As a message names it, such as columns.cluster or subgroups"));
  place.replaceChildren(
    element(
      "p",
      "hint",
      "Choose the data again, as the server keeps only the columns that were in use. Part a list with commas. A field that is left empty takes its default.",
    ),
    ...blocks.map(({ key, labels }) =>
      Object.assign(element("details", "", element("summary", "", key), ...labels), { open: key === "columns" }),
    ),
    ...general.labels,
    ...further.labels,
  );
  return () => {
    const file = { ...general.read(), ...Object.fromEntries(blocks.map(({ key, read }) => [key, read()])) };
    const [name, value] = Object.values(further.read());
    if (Boolean(name) !== Boolean(value)) throw new Error("Give the other setting both its name and its value.");
    const [block, key] = String(name).split(/\.(.*)/);
    if (name) file[block] = key ? { ...file[block], [key]: value } : value;
    return JSON.stringify(file, null, 2);
  };
}

/**
 * @param {string[]} keys
 * @param {Record<string, any>} values
 */
function fieldsOf(keys, values) {
  const inputs = keys.map((key) =>
    Object.assign(
      document.createElement("input"),
      { name: `setting-${key}`, autocomplete: "off" },
      typeof values[key] === "boolean" ? { type: "checkbox", checked: values[key] } : { value: shown(values[key]) },
    ),
  );
  return {
    labels: keys.map((key, k) => element("label", "", key, inputs[k])),
    read: () => Object.fromEntries(keys.map((key, k) => [key, typed(key, inputs[k], values[key])])),
  };
}

/** @param {unknown} value */
function shown(value) {
  if (Array.isArray(value) && value.every((item) => typeof item !== "object" && !/[,[{]/.test(item)))
    return value.join(", ");
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}

/**
 * @param {string} key
 * @param {HTMLInputElement} input
 * @param {unknown} before
 */
function typed(key, input, before) {
  const text = input.value.trim();
  if (input.type === "checkbox") return input.checked;
  if (text === shown(before)) return before;
  if (!text) return undefined;
  if (!/^(\[|\{\s*["}])/.test(text)) return Array.isArray(before) ? text.split(",").map((item) => item.trim()) : text;
  try {
    return JSON.parse(text);
  } catch {
    throw new Error(`${key} starts as JSON does, but is not valid JSON. Check its quotes and brackets.`);
  }
}
