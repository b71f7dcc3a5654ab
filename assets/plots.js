// Paints the panels, those in view first.
/** @import { Answer, Figure } from "./types.js" */
import { isBusy } from "./conversation.js";
import { config, element, find, libraries, root } from "./dom.js";
import { sectionOf } from "./panels.js";
import { linkPlot } from "./pointing.js";
import { on, state } from "./state.js";
import { cannotDraw } from "./status.js";

const FRAME_MS = 16; // time for a frame to reach the screen before more work is queued
const USUAL_TICK_LETTERS = 6;
const PRESENTING_SCALE = 1.55;
const OPTIONS = {
  displayModeBar: false,
  showSendToCloud: false,
  showTips: false,
  doubleClick: "autosize",
};

/** @type {Map<string, Figure>} As the server made them. */
export const figures = new Map();
/** @type {Set<string>} */
const unpainted = new Set();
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

/**
 * A copy of the figure in the present theme and size.
 * @param {Figure} figure
 * @returns {Figure}
 */
function themed(figure) {
  const colours = root.dataset.theme === "dark" ? config.dark : {};
  const scale = "presenting" in root.dataset ? PRESENTING_SCALE : 1;
  /** @type {(value: any, key: string) => any} */
  const copy = (value, key) => {
    if (Array.isArray(value)) return value.map((item) => copy(item, key));
    if (value && typeof value === "object") {
      return Object.fromEntries(Object.entries(value).map(([k, item]) => [k, copy(item, k)]));
    }
    if (key.endsWith("color")) return colours[value] ?? value;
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
  const [{ Plotly }, figure, plot] = [libraries, figures.get(id), plotOf(id)];
  if (!Plotly || !figure) return;
  const { data, layout } = themed(figure);
  const size = { width: plot.clientWidth, height: plot.clientHeight };
  Object.assign(layout, size, { legend: { ...layout.legend, uirevision: 1 } });
  // Margins that grow cost a second layout, so only a long legend or long tick labels get them.
  const letters = data.reduce(
    (total, trace) => total + (trace.showlegend === false ? 0 : 7 + trace.name?.length),
    0,
  );
  layout.margin.autoexpand = !(0.56 * layout.font.size * letters < layout.width - 130);
  const isNew = !plot.classList.contains("js-plotly-plot");
  Plotly.react(plot, data, layout, OPTIONS);
  const ticks = [...plot.querySelectorAll(".ytick text")];
  if (ticks.some((label) => (label.textContent ?? "").length > USUAL_TICK_LETTERS)) {
    Plotly.relayout(plot, { "margin.autoexpand": true, "yaxis.automargin": true });
  }
  if (isNew) linkPlot(id, plot, paintedInView, repaint);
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

export function start() {
  on("page", () => {
    unpainted.clear();
    figures.clear();
  });
  on("answer", show);
  addEventListener("scroll", () => unpainted.size && paintInView(), { passive: true });
  addEventListener("resize", repaint);
}
