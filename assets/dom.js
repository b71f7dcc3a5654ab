// The document, and the two libraries that live in its window.
/** @import { Configuration, Libraries } from "./types.js" */

export const root = document.documentElement;
export const libraries = /** @type {Libraries} */ (/** @type {unknown} */ (window));

/**
 * The first match, which must exist.
 * @param {string} selector
 * @param {ParentNode} within
 * @returns {HTMLElement}
 */
export function find(selector, within = document) {
  const found = within.querySelector(selector);
  if (!found) throw new Error(`There is no ${selector}`);
  return /** @type {HTMLElement} */ (found);
}

/** @param {string} id */
export const element = (id) => find(`#${id}`);

/** @param {string} action */
export const buttonFor = (action) => find(`[data-action=${action}]`);

/**
 * @param {string} tag
 * @param {Node | string | (Node | string)[]} children Text is never read as markup.
 * @param {Record<string, string | number | boolean>} attributes
 */
export function make(tag, children, attributes = {}) {
  const node = document.createElement(tag);
  node.append(...[children].flat());
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, `${value}`);
  return node;
}

/**
 * @param {string} action
 * @param {boolean} pressed
 */
export function showPressed(action, pressed) {
  for (const button of document.querySelectorAll(`[data-action=${action}]`)) {
    button.setAttribute("aria-pressed", `${pressed}`);
  }
}

/**
 * The one way in which the scripts change what Dash has rendered.
 * @param {string} id
 * @param {Record<string, unknown>} props
 */
export const setProps = (id, props) => libraries.dash_clientside.set_props(id, props);

/** @type {Configuration} */
export const config = JSON.parse(element("configuration").textContent ?? "");
