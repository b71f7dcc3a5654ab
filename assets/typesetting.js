// TeX, by the MathJax that Dash fetches only when there is something to typeset.
import { libraries } from "./dom.js";
import { update } from "./widgets.js";

const POLL_MS = 100;
let count = 0;
/** @type {Map<string, string>} What each box should hold once MathJax has arrived. */
const awaited = new Map();

/**
 * @param {string} id Of the box to fill.
 * @param {string} markdown With $…$ and $$…$$.
 */
export function typeset(id, markdown) {
  const isFirst = !awaited.has(id);
  awaited.set(id, markdown);
  if (!isFirst) return;
  const children = markdown.replace(/\$\$(.+?)\$\$/g, (_, tex) => `\n\n$$\n${tex}\n$$\n\n`);
  // A Markdown that MathJax has rewritten ignores new text, so each text gets a new one.
  const props = { id: `markdown-${++count}`, children, mathjax: true };
  update(id, { children: { namespace: "dash_core_components", type: "Markdown", props } });
  // It must stay until MathJax has seen it, which fails on one that has left the document.
  const timer = setInterval(() => {
    if (markdown.includes("$") && !libraries.MathJax?.typeset) return;
    clearInterval(timer);
    const latest = awaited.get(id) ?? markdown;
    awaited.delete(id);
    if (latest !== markdown) typeset(id, latest);
  }, POLL_MS);
}
