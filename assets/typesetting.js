// TeX, by the MathJax that Dash fetches only when there is something to typeset.
/** @import { Component } from "./types.js" */

let count = 0;

/**
 * @param {string} markdown With $…$ and $$…$$.
 * @returns {Component}
 */
export function typeset(markdown) {
  const children = markdown.replace(/\$\$(.+?)\$\$/g, (_, tex) => `\n\n$$\n${tex}\n$$\n\n`);
  // A Markdown that MathJax has rewritten ignores new text, so each text gets a new one.
  const props = { id: `markdown-${++count}`, children, mathjax: true };
  return { namespace: "dash_core_components", type: "Markdown", props };
}
