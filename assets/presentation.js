// For a speaker: presentation mode and its tour.
/** @import { Actions } from "./types.js" */
import { config, element, find, root, showPressed } from "./dom.js";
import { go } from "./navigation.js";
import { repaint } from "./plots.js";
import { announce } from "./state.js";

/** @type {Record<string, number>} */
const KEYS = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 };
let step = -1;

function present() {
  const isOn = root.toggleAttribute("data-presenting");
  root.removeAttribute("data-with-controls");
  showPressed("tour-controls", false);
  step = -1;
  element("tour-caption").textContent = "→ starts the tour of the paper’s cases. Esc leaves.";
  find(isOn ? "[data-action=tour-next]" : "header [data-action=present]").focus();
  repaint();
}

/** @param {number} by */
function tour(by) {
  const steps = config.tour;
  step = Math.min(Math.max(step + by, 0), steps.length - 1);
  const [caption, texts] = steps[step];
  element("tour-caption").textContent = `${step + 1}/${steps.length} · ${caption}`;
  announce("steered");
  go("", texts);
}

/** @param {KeyboardEvent} event */
function pressed(event) {
  if (!("presenting" in root.dataset) || event.altKey || event.ctrlKey || event.metaKey) return;
  if (event.key === "Escape") return present();
  if (event.key in KEYS && !(event.target instanceof Element && event.target.closest("#rail"))) {
    event.preventDefault();
    tour(KEYS[event.key]);
  }
}

export function start() {
  addEventListener("keydown", pressed);
}

/** @type {Actions} */
export const actions = {
  present,
  "tour-next": () => tour(1),
  "tour-back": () => tour(-1),
  "tour-controls"() {
    showPressed("tour-controls", root.toggleAttribute("data-with-controls"));
    repaint();
  },
};
