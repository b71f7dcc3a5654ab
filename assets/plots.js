// Paints the panels, those in view first.
/** @import { Answer, Figure } from "./types.js" */
import { isBusy } from "./conversation.js";
import { config, element, find, libraries, root } from "./dom.js";
import { groupOf, showLegend } from "./legend.js";
import { panelOf, sectionOf } from "./panels.js";
import { linkPlot } from "./pointing.js";
import { on, state } from "./state.js";
import { cannotDraw } from "./status.js";

const FRAME_MS = 16; // time for a frame to reach the screen before more work is queued
const USUAL_TICK_LETTERS = 6;
const PRESENTING_SCALE = 1.55;
const PHONE_WIDTH = 760; // as in style.css; larger type would leave no room for the curves
const BROAD = 6;
const OPTIONS = {
  displayModeBar: false,
  showSendToCloud: false,
  showTips: false,
  doubleClick: "autosize",
};

/** @type {Map<string, Figure>} As the server made them. */
const figures = new Map();
/** @type {Set<string>} */
const unpainted = new Set();
/** @type {Map<string, { hidden: Set<string>, isFull: boolean }>} What was chosen in each legend. */
const views = new Map();
/** @type {Promise<void> | undefined} */
let opening;
let restTimer = 0;

const loaded = new Promise((resolve) => {
  if (libraries.Plotly || document.readyState === "complete") resolve(null);
  element("plotly-script").addEventListener("load", resolve);
  addEventListener("load", resolve); // by then the script has run, or never will
});

/** @param {string} id */
const plotOf = (id) => find(".plot", sectionOf(id));

/** @param {string} id */
function inView(id) {
  const { top, bottom } = plotOf(id).getBoundingClientRect();
  return top < innerHeight && bottom > 0;
}

/** @param {string} id */
function viewOf(id) {
  const view = views.get(id) ?? { hidden: new Set(), isFull: false };
  views.set(id, view);
  return view;
}

/**
 * Plotly would set powers of ten larger than other ticks, and those between them smaller.
 * @param {Record<string, any>} axis
 */
function withEvenTicks(axis) {
  if (axis.type !== "log" || !axis.range) return axis;
  const [low, high] = axis.range;
  if (high - low < 0.8) return { ...axis, dtick: null };
  const step = Math.ceil((high - low) / 6.5);
  const digits = high - low < 2.2 ? [1, 2, 5] : [1];
  const isPlain = low > -3 && high < 4;
  const ticks = { tickvals: /** @type {number[]} */ ([]), ticktext: /** @type {string[]} */ ([]) };
  for (let power = step * Math.floor(low / step); power <= high; power += step) {
    for (const digit of digits) {
      const value = Number(`${digit}e${power}`);
      const raised = `${digit > 1 ? `${digit}×` : ""}10<sup>${power}</sup>`.replace("-", "−");
      ticks.tickvals.push(value);
      ticks.ticktext.push(isPlain || !power ? `${value}` : raised);
    }
  }
  return { ...axis, tickmode: "array", ...ticks };
}

/**
 * The figure as its legend's switches leave it, with no room kept for a legend.
 * @param {string} id
 * @returns {Figure | undefined}
 */
export function viewed(id) {
  const [figure, { hidden, isFull }] = [figures.get(id), viewOf(id)];
  if (!figure) return;
  const layout = structuredClone(figure.layout);
  for (const name of ["xaxis", "yaxis"]) {
    if (isFull && layout.meta.full?.[name]) layout[name].range = layout.meta.full[name];
    layout[name] = withEvenTicks(layout[name]);
  }
  if (isFull) layout.meta.outside = [];
  /** @type {{ name?: string, text: string, y: number }[]} */
  const notes = layout.annotations ?? [];
  layout.meta.remarks = notes.filter(({ name }) => name === "remark").map(({ text }) => text);
  layout.annotations = notes.filter(({ name }) => name !== "remark");
  const hasLabelAbove = notes.some(({ name, y }) => !name && y === 1);
  // Margins that grow cost a second layout, so only a colour bar or long tick labels get them.
  const autoexpand = figure.data.some((trace) => trace.colorbar);
  Object.assign(layout.margin, { t: hasLabelAbove ? 20 : 9, b: 40, autoexpand });
  const data = figure.data.map((trace) => ({ ...trace, visible: !hidden.has(groupOf(trace)) }));
  return { data, layout };
}

/**
 * A copy of the figure in the present theme and size.
 * @param {Figure} figure
 * @returns {Figure}
 */
function themed(figure) {
  const colours = root.dataset.theme === "dark" ? config.dark : {};
  const scale = "presenting" in root.dataset && innerWidth > PHONE_WIDTH ? PRESENTING_SCALE : 1;
  /** @type {(value: any, key: string) => any} */
  const copy = (value, key) => {
    if (Array.isArray(value)) return value.map((item) => copy(item, key));
    if (value && typeof value === "object") {
      return Object.fromEntries(Object.entries(value).map(([k, item]) => [k, copy(item, k)]));
    }
    if (key.endsWith("color")) return colours[value] ?? value;
    if (key === "width" && value >= BROAD) return value; // any broader would blur a wave
    return ["width", "size", "l", "t", "b"].includes(key) ? scale * value : value;
  };
  const made = copy(figure, "");
  // On a touch screen a drag has to scroll the page.
  if (matchMedia("(pointer: coarse)").matches) made.layout.dragmode = false;
  return made;
}

/** @param {string} id */
function paint(id) {
  unpainted.delete(id);
  const [{ Plotly }, figure, plot] = [libraries, viewed(id), plotOf(id)];
  if (!Plotly || !figure) return;
  if ("touring" in root.dataset && !plot.clientWidth) return; // its own step will repaint it
  const { data, layout } = themed(figure);
  const { hidden, isFull } = viewOf(id);
  showLegend(id, { data, layout }, hidden, isFull);
  Object.assign(layout, { width: plot.clientWidth, height: plot.clientHeight, showlegend: false });
  for (const axis of [layout.xaxis, layout.yaxis, layout.yaxis2]) {
    if (axis) axis.ticklabeloverflow = "allow"; // Plotly's own check takes a fifth of a repaint
  }
  const isNew = !plot.classList.contains("js-plotly-plot");
  Plotly.react(plot, data, layout, OPTIONS);
  const ticks = [...plot.querySelectorAll(".ytick text, .y2tick text")];
  if (ticks.some((label) => (label.textContent ?? "").length > USUAL_TICK_LETTERS)) {
    const strip = layout.yaxis2 ? { "yaxis2.automargin": true } : {};
    Plotly.relayout(plot, { "margin.autoexpand": true, "yaxis.automargin": true, ...strip });
  }
  if (isNew) linkPlot(id, plot, paintedInView, repaint);
  requestAnimationFrame(() => hideCutTicks(plot));
}

/** @param {HTMLElement} plot */
function hideCutTicks(plot) {
  const { left, right } = plot.getBoundingClientRect();
  const labels = /** @type {NodeListOf<SVGElement>} */ (plot.querySelectorAll(".xtick text"));
  const cut = [...labels].filter((label) => {
    const box = label.getBoundingClientRect();
    return box.left < left || box.right > right;
  });
  for (const label of cut) label.style.display = "none";
}

/** @returns {[string, HTMLElement][]} */
const paintedInView = () =>
  [...figures.keys()]
    .filter((id) => inView(id) && !unpainted.has(id))
    .map((id) => [id, plotOf(id)]);

// When the page opens, one plot gets a frame to itself, ahead of the others and the controls.
async function openingFrame() {
  await loaded;
  if (!libraries.Plotly) cannotDraw();
  const id = [...unpainted].find(inView);
  if (id) paint(id);
  root.dataset.opened = "";
  await new Promise((resolve) => setTimeout(resolve, FRAME_MS));
}

export function firstPlot() {
  opening ??= openingFrame();
  return opening;
}

async function paintInView() {
  await firstPlot();
  for (const id of [...unpainted].filter(inView)) paint(id);
  root.dataset.painted = `${state.shown?.id ?? ""}`;
  clearTimeout(restTimer);
  requestAnimationFrame(() => {
    restTimer = setTimeout(paintRest, FRAME_MS);
  });
}

function paintRest() {
  if (isBusy()) return; // the coming answer starts this again
  const [id] = unpainted;
  if (!id) {
    root.dataset.state = "ready";
    return;
  }
  paint(id);
  restTimer = setTimeout(paintRest);
}

export function repaint() {
  if (!state.shown) return;
  for (const id of Object.keys(state.shown.figures)) unpainted.add(id);
  paintInView();
}

/** @param {Answer} answer */
function show(answer) {
  for (const [id, figure] of Object.entries(answer.figures ?? {})) {
    // While a page is being finished, most of each answer repeats the last.
    if (JSON.stringify(figure) === JSON.stringify(figures.get(id))) continue;
    figures.set(id, figure);
    unpainted.add(id);
  }
  paintInView();
}

/** @param {MouseEvent} event */
function switched({ target }) {
  const button = target instanceof Element && target.closest(".key button");
  if (!(button instanceof HTMLElement)) return;
  const [{ id }, { group }] = [panelOf(button), button.dataset];
  const view = viewOf(id);
  if (!group) view.isFull = !view.isFull;
  else if (!view.hidden.delete(group)) view.hidden.add(group);
  paint(id);
}

export function start() {
  on("page", () => {
    unpainted.clear();
    figures.clear();
    views.clear();
  });
  element("pages").addEventListener("click", switched);
  on("answer", show);
  addEventListener("scroll", () => unpainted.size && paintInView(), { passive: true });
  addEventListener("resize", repaint);
}
