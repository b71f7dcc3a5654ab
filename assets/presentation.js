// For a speaker: presentation mode, and each page's tour.
/** @import { Actions, Step, Texts } from "./types.js" */
import { openLink, whenShown } from "./conversation.js";
import { element, find, root, showPressed } from "./dom.js";
import { repaint } from "./plots.js";
import { announce, on, page, state } from "./state.js";
import { notify } from "./status.js";
import { fitTables } from "./tables.js";

/** @type {Record<string, number>} */
const KEYS = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 };
const INVITATION = "→ starts this page’s tour. Esc leaves.";
let index = -1;
/** @type {{ texts: Texts, query: string } | null} The speaker's own state, during a tour. */
let own = null;

const isPresenting = () => "presenting" in root.dataset;

/** @param {Step} [step] */
function arrange(step) {
  const caption = step ? `${index + 1}/${page().tour.length} · ${step.caption}` : INVITATION;
  element("tour-caption").textContent = caption;
  root.toggleAttribute("data-touring", Boolean(step));
  for (const panel of document.querySelectorAll(".panel")) {
    const isShown = step?.panels.includes(panel.id.replace("panel-", ""));
    panel.toggleAttribute("data-on-tour", Boolean(isShown));
  }
  scrollTo(0, 0);
  fitTables();
  repaint();
}

/** @param {number} to A step, or −1 for the speaker's own state. */
function moveTo(to) {
  const [last, step] = [page().tour[index], page().tour[to]];
  index = to;
  announce("steered");
  // The old curves must not pass for those of the new caption.
  if (step?.query !== last?.query) notify([], true);
  if (step) openLink(step.query);
  else if (own) {
    state.texts = own.texts;
    openLink(own.query);
    own = null;
  }
  arrange(step);
}

/** @param {number} by */
function tour(by) {
  const move = () => moveTo(Math.min(index + by, page().tour.length - 1));
  if (own) move();
  else if (by > 0) {
    whenShown(({ query }) => {
      if (!isPresenting()) return;
      own ??= { texts: { ...state.texts }, query };
      move();
    });
  }
}

function present() {
  const isOn = root.toggleAttribute("data-presenting");
  root.removeAttribute("data-with-controls");
  showPressed("controls", false);
  moveTo(-1);
  find(isOn ? "[data-action=tour-next]" : "header [data-action=present]").focus();
}

/** @param {KeyboardEvent} event */
function pressed(event) {
  if (!isPresenting() || event.altKey || event.ctrlKey || event.metaKey) return;
  if (event.key === "Escape") return present();
  if (event.key in KEYS && !(event.target instanceof Element && event.target.closest("#rail"))) {
    event.preventDefault();
    tour(KEYS[event.key]);
  }
}

export function start() {
  addEventListener("keydown", pressed);
  on("answer", () => own && repaint()); // a step's plots have the room that its words leave
  on("page", () => {
    [index, own] = [-1, null];
    arrange();
  });
}

/** @type {Actions} */
export const actions = {
  present,
  "tour-next": () => tour(1),
  "tour-back": () => tour(-1),
  // The rail is out of the way both in a talk and on a phone.
  controls() {
    showPressed("controls", root.toggleAttribute("data-with-controls"));
    fitTables();
    repaint();
  },
};
