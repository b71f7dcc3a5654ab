// A plot's legend, which stands above it on the page and in print.
/** @import { Figure } from "./types.js" */
import { find, make } from "./dom.js";
import { sectionOf } from "./panels.js";

export const SWATCH = { width: 24, height: 14 };
/** @type {Record<string, string>} */
const DASHES = { dot: "3 3", dash: "9 6", dashdot: "9 3 3 3" };
/** @type {Record<string, string>} */
const SYMBOLS = {
  circle: "M8 7a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
  square: "M9 4h6v6h-6z",
  diamond: "M12 2l5 5-5 5-5-5z",
  "x-thin": "M8 3l8 8M16 3l-8 8",
  "triangle-left": "M0 7l10-6v12z",
  "triangle-right": "M24 7l-10-6v12z",
};

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
export function drawing(tag, attributes, children = []) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, `${value}`);
  node.append(...children);
  return node;
}

/**
 * Plotly's markup, of which the figures use only subscripts and superscripts.
 * @param {string} markup
 * @param {(tag: string, text: string) => Node} shifted
 */
export function unmark(markup, shifted) {
  return markup.split(/(<su[bp]>.*?<\/su[bp]>)/).map((part, index) => {
    const text = (index % 2 ? part.slice(5, -6) : part)
      .replaceAll("&lt;", "<")
      .replaceAll("&gt;", ">")
      .replaceAll("&amp;", "&");
    return index % 2 ? shifted(part.slice(1, 4), text) : text;
  });
}

/** @param {Record<string, any>} trace */
function swatch({ mode, line, marker, fill, fillcolor }) {
  const parts = [];
  if (fill === "tonexty") {
    parts.push(drawing("path", { d: "M0 2h24v10H0z", fill: fillcolor }));
  } else if (mode.includes("lines")) {
    const stroke = { stroke: line.color, "stroke-width": Math.min(line.width, 7) };
    const dashes = { "stroke-dasharray": DASHES[line.dash] ?? "none" };
    parts.push(drawing("path", { d: "M0 7h24", ...stroke, ...dashes }));
  }
  if (mode.includes("markers")) {
    const [symbol] = [marker?.symbol ?? "circle"].flat();
    const colour = marker?.color ?? line.color;
    const outline = { stroke: marker?.line?.color ?? colour, "stroke-width": 1.5 };
    const d = SYMBOLS[symbol] ?? SYMBOLS.circle;
    parts.push(drawing("path", { d, fill: symbol.endsWith("open") ? "none" : colour, ...outline }));
  }
  return drawing("svg", { ...SWATCH, viewBox: "0 0 24 14", "aria-hidden": "true" }, parts);
}

/** @param {Record<string, any>} trace */
export const groupOf = (trace) => trace.legendgroup ?? trace.name;

/**
 * A legend's entries, and after them any remark on the whole plot. Plotly's own legend is not used:
 * it takes its room from the plot, in columns as wide as its longest entry.
 * @param {Figure} figure
 * @returns {{ label: string, group?: string, swatch?: SVGElement }[]}
 */
export function legendOf({ data, layout }) {
  const listed = data.filter(
    (trace) => layout.showlegend && trace.name && trace.showlegend !== false,
  );
  listed.sort((one, other) => (one.legendrank ?? 0) - (other.legendrank ?? 0));
  const entries = listed.map((trace) => ({
    label: trace.name + (layout.meta.outside?.includes(trace.name) ? " (off scale)" : ""),
    group: groupOf(trace),
    swatch: swatch(trace),
  }));
  return [...entries, ...layout.meta.remarks.map((/** @type {string} */ label) => ({ label }))];
}

/**
 * @param {string} id
 * @param {Figure} figure
 * @param {Set<string>} hidden The groups of curves that are switched off.
 * @param {boolean} isFull
 */
export function showLegend(id, figure, hidden, isFull) {
  const parts = legendOf(figure).map(({ label, group, swatch }) => {
    const words = make("span", unmark(label, make));
    if (!group || !swatch) return make("em", words);
    const on = { "aria-checked": !hidden.has(group), "data-group": group };
    return make("button", [swatch, words], { type: "button", role: "switch", ...on });
  });
  if (figure.layout.meta.full) {
    const attributes = { type: "button", class: "full-range", "aria-pressed": isFull };
    parts.push(make("button", "Full range", attributes));
  }
  const key = find(".key", sectionOf(id));
  if (key.innerHTML === parts.map((part) => part.outerHTML).join("")) return;
  const focused = [...key.children].findIndex((part) => part.matches(":focus"));
  key.replaceChildren(...parts);
  parts[focused]?.focus();
}
