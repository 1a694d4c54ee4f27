/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {(Node | string)[]} children strings stay text
 */
export function element(tag, className = "", ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/**
 * Shows a text, or hides its element if there is none. The same text is not set again, as screen readers would repeat it.
 * @param {HTMLElement} place
 * @param {string} text
 */
export function say(place, text) {
  place.hidden = !text;
  if (place.textContent !== text) place.textContent = text;
}

/**
 * A link that changes the view without loading the page again.
 * @param {string} name
 * @param {number | null} version null follows the newest answer
 * @param {boolean} current
 * @param {(Node | string)[]} children
 */
export function link(name, version, current, ...children) {
  const made = element("a", "route", ...children);
  made.setAttribute("href", address(name, version));
  if (current) made.setAttribute("aria-current", "page");
  return made;
}

/**
 * @param {string} name
 * @param {number | null} version
 */
export function address(name, version) {
  return `?analysis=${encodeURIComponent(name)}${version === null ? "" : `&version=${version}`}`;
}

/**
 * Replaces a list of links if it has changed, and keeps the keyboard's place in it.
 * @param {HTMLElement} place
 * @param {HTMLElement[]} items
 */
export function replaceLinks(place, items) {
  if (place.innerHTML === items.map((item) => item.outerHTML).join("")) return;
  const focused = place.querySelector(":focus")?.getAttribute("href");
  place.replaceChildren(...items);
  [...place.querySelectorAll("a")].find((a) => a.getAttribute("href") === focused)?.focus({ preventScroll: true });
}

/**
 * @param {number} milliseconds
 * @returns {Promise<void>}
 */
export function pause(milliseconds) {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
