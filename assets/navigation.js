// Which page is shown: the menu, links within the app, and the browser's history.
/** @import { Texts } from "./types.js" */
import { dropFaultyTexts, openLink, set } from "./conversation.js";
import { config } from "./dom.js";
import { announce, state } from "./state.js";

const LONGEST_QUERY = 16000;

/** @type {Record<string, Texts>} Each page keeps its own zoom. */
const zooms = {};

/** @param {string} slug */
function show(slug) {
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

export function openAddress() {
  const slug = location.pathname.slice(config.prefix.length).replace(/\/+$/, "");
  show(slug in config.pages ? slug : "");
  openLink(location.search.slice(0, LONGEST_QUERY));
}

/** @param {HTMLAnchorElement} link */
export function follow(link) {
  if (!link.search) return go(link.dataset.page ?? "");
  history.pushState(null, "", link.href);
  openAddress();
}
