// The state is the text of each control. Only the server reads numbers from it or writes links.
/** @import { Answer, Picture, Question, Texts } from "./types.js" */
import { config } from "./dom.js";

export const state = {
  slug: "",
  /** @type {Texts} */
  texts: {},
  /** @type {Picture | null} The last good answer on this page. */
  shown: null,
};

/** @type {Record<string, Texts[]>} */
const pinsByPage = {};

const LONGEST_QUERY = 16000;

/** The page and the link that the address names. */
export function addressed() {
  const slug = location.pathname.slice(config.prefix.length).replace(/\/+$/, "");
  const search = location.search.slice(0, LONGEST_QUERY);
  return { slug: Object.hasOwn(config.pages, slug) ? slug : "", search };
}

export const page = () => config.pages[state.slug];

export function pins() {
  pinsByPage[state.slug] ??= [];
  return pinsByPage[state.slug];
}

/**
 * @typedef {object} Events
 * @property {[]} page Another page is to be shown.
 * @property {[Texts]} texts These were set.
 * @property {[]} steered The user has taken the controls.
 * @property {[Answer, Question]} answer
 * @property {[]} slow
 * @property {[number | null]} retrying With the status, if the server gave one.
 * @property {[number, string]} refused
 */

/** @type {Record<string, ((...details: any[]) => void)[]>} */
const listeners = {};

/**
 * @template {keyof Events} Name
 * @param {Name} name
 * @param {(...details: Events[Name]) => void} listener
 */
export function on(name, listener) {
  listeners[name] = [...(listeners[name] ?? []), listener];
}

/**
 * @template {keyof Events} Name
 * @param {Name} name
 * @param {Events[Name]} details
 */
export function announce(name, ...details) {
  for (const listener of listeners[name] ?? []) listener(...details);
}
