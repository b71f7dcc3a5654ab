// Which page is shown: the menu, links within the app, and the browser's history.
/** @import { Texts } from "./types.js" */
import { dropFaultyTexts, openLink, set } from "./conversation.js";
import { config } from "./dom.js";
import { addressed, announce, page, state } from "./state.js";

/** @type {Record<string, Texts>} Each page keeps its own zoom. */
const zooms = {};
/** @type {Record<string, Texts>} And its own values of the keys in its example. */
const kept = {};
/** @type {Texts} What the other pages have for those keys meanwhile. */
let setAside = {};

/** @param {string} slug */
function swapExample(slug) {
  /** @type {(keys: Texts) => Texts} */
  const take = (keys) => {
    const taken = Object.entries(state.texts).filter(([key]) => key in keys);
    for (const [key] of taken) delete state.texts[key];
    return Object.fromEntries(taken);
  };
  kept[state.slug] = take(page().example);
  Object.assign(state.texts, setAside);
  const { example } = config.pages[slug];
  setAside = take(example);
  Object.assign(state.texts, example, kept[slug]);
}

/** @param {string} slug */
function show(slug) {
  swapExample(slug);
  zooms[state.slug] = Object.fromEntries(config.zooms.map((key) => [key, state.texts[key] ?? ""]));
  for (const key of config.zooms) state.texts[key] = zooms[slug]?.[key] ?? "";
  state.slug = slug;
  state.shown = null;
  announce("steered");
  announce("page");
}

/**
 * To a page, with the controls as they stand but for `changes`.
 * @param {string} slug
 * @param {Texts} changes
 */
export function go(slug, changes = {}) {
  if (slug !== state.slug) {
    history.pushState(null, "", config.prefix + slug);
    dropFaultyTexts();
    show(slug);
  }
  set(changes, true);
}

/**
 * Sets several controls at once, in a way that Back undoes.
 * @param {Texts} changes
 */
export function jump(changes) {
  announce("steered");
  const isNew = Object.entries(changes).some(([key, text]) => state.texts[key] !== text);
  if (isNew) history.pushState(null, "", location.href);
  set(changes);
}

export function openAddress() {
  const { slug, search } = addressed();
  show(slug);
  openLink(search);
}

/** @param {HTMLAnchorElement} link */
export function follow(link) {
  if (!link.search) return go(link.dataset.page ?? "");
  history.pushState(null, "", link.href);
  openAddress();
}
