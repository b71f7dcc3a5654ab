// The values that go with a choice, such as a potential's k and range: the last used, or its own.
/** @import { Answer, Texts } from "./types.js" */
import { config, root } from "./dom.js";

/** @type {Record<string, Texts>} By `control=option`. */
const lastUsed = {};

/**
 * @param {string} control
 * @param {string} option
 */
const defaultsOf = (control, option) => config.controls[control]?.suitedDefaults?.[option] ?? {};

/** @param {Answer} answer */
export function rememberSuited({ query, texts }) {
  if (!query || "touring" in root.dataset) return;
  for (const [control, option] of Object.entries(texts)) {
    for (const key of Object.keys(defaultsOf(control, option)).filter((key) => key in texts)) {
      lastUsed[`${control}=${option}`] ??= {};
      lastUsed[`${control}=${option}`][key] = texts[key];
    }
  }
}

/**
 * @param {string} control
 * @param {string} option
 * @returns {Texts}
 */
export function suitedTo(control, option) {
  const suited = { ...defaultsOf(control, option), ...lastUsed[`${control}=${option}`] };
  if (Object.keys(suited).length) for (const key of config.zooms) suited[key] = "";
  return suited;
}
