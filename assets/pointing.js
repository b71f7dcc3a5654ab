// What the pointer does on a plot: hover and zoom that plots share, and a click on the map.
/** @import { Actions } from "./types.js" */
import { set } from "./conversation.js";
import { config, find, libraries } from "./dom.js";
import { go } from "./navigation.js";
import { page, state } from "./state.js";

/**
 * `low:high` with just enough digits, or null if doubles could not tell the two apart.
 * @param {{ range: number[], type: string }} axis
 */
function zoomText({ range, type }) {
  const [low, high] = range.map((end) => (type === "log" ? 10 ** end : end)).sort((a, b) => a - b);
  const size = Math.max(Math.abs(low), Math.abs(high), 1e-3);
  if (high - low < 1e-8 * size) return null;
  const digits = 4 + Math.ceil(Math.log10(size / (high - low)));
  return [low, high].map((end) => +end.toPrecision(digits)).join(":");
}

/**
 * @param {string} id
 * @param {any} plot An element that Plotly has painted.
 * @param {() => [string, HTMLElement][]} visible
 * @param {() => void} repaint
 */
export function linkPlot(id, plot, visible, repaint) {
  const { Fx } = libraries.Plotly;
  const { zoom, picks } = page().panels[id];
  const others = () =>
    visible()
      .filter(([other]) => other !== id && page().panels[other].zoom === zoom)
      .map(([, other]) => other);
  if (zoom) {
    plot.on("plotly_hover", (/** @type {{ xvals?: number[] }} */ { xvals }) => {
      if (xvals) for (const other of others()) Fx.hover(other, { xval: xvals[0] }, "xy");
    });
    plot.on("plotly_unhover", () => {
      for (const other of others()) Fx.unhover(other);
    });
    plot.on("plotly_relayout", (/** @type {Record<string, unknown>} */ change) => {
      const isReset = Boolean(change["xaxis.autorange"]);
      if (!(isReset || "xaxis.range[0]" in change || "xaxis.range[1]" in change)) return;
      const text = isReset ? "" : zoomText(plot.layout.xaxis);
      if (text === null || text === state.texts[zoom]) repaint();
      else set({ [zoom]: text });
    });
  }
  if (picks) {
    // Plotly's own click event is lost if the plot is repainted under a resting pointer.
    plot.addEventListener("click", (/** @type {MouseEvent} */ { clientX, clientY }) => {
      const box = find(".nsewdrag", plot).getBoundingClientRect();
      const shares = [(clientX - box.left) / box.width, (box.bottom - clientY) / box.height];
      if (shares.some((share) => share < 0 || share > 1)) return;
      const [across, up] = [plot.layout.xaxis, plot.layout.yaxis].map(({ range, type }, index) => {
        const place = range[0] + shares[index] * (range[1] - range[0]);
        return `${+(type === "log" ? 10 ** place : place).toPrecision(3)}`;
      });
      go("", { ...config.setting, [picks[0]]: across, [picks[1]]: up, ...unzoomed() });
    });
  }
}

const unzoomed = () => Object.fromEntries(config.zooms.map((key) => [key, ""]));

/** @type {Actions} */
export const actions = { "reset-zoom": () => set(unzoomed()) };
