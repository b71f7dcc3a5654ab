// The words around the plots: the verdict, notices, pins and progress. All of it is set as text.
/** @import { Answer, Picture, Question } from "./types.js" */
import { buttonFor, config, element, make, root } from "./dom.js";
import { on, page, state } from "./state.js";

/** @type {string[]} What the opening of a link said, or what a choice changed besides. */
let passing = [];
/** @type {Picture | null} */
let previous = null;
/** @type {string[]} What stays true until the page is loaded again. */
let standing = [];
/** @type {string | undefined} The page that the verdict is about. */
let describedPage;

/**
 * @param {string[]} lines
 * @param {boolean} stale Whether the panels are of an earlier state.
 */
export function notify(lines, stale) {
  element("notices").replaceChildren(...[...standing, ...lines].map((line) => make("p", line)));
  root.toggleAttribute("data-stale", stale);
}

export function cannotDraw() {
  standing = ["The plots cannot be drawn, since Plotly’s script did not load. Reload the page."];
  element("notices").prepend(make("p", standing));
}

/** For work of unknown length. */
export function showWorking() {
  const bar = element("progress");
  if (bar.hidden) bar.removeAttribute("value");
  bar.hidden = false;
}

/** @param {{ done: number, total: number } | null} progress */
export function showProgress(progress) {
  const { done, total } = progress ?? { done: 1, total: 1 };
  Object.assign(element("progress"), { hidden: done >= total, max: total, value: done });
}

/** @param {string} text Whose numbers must each stay on one line. */
const unbroken = (text) => text.replaceAll(" × ", "\u00a0×\u00a0");

/** @param {Picture["verdict"]} verdict */
export function showVerdict({ sentence, notes, numbers, actions }) {
  const pairs = numbers.map(([label, value]) =>
    make("div", [make("dt", label), make("dd", value)]),
  );
  const buttons = actions.map(([label, texts]) =>
    make("button", label, {
      type: "button",
      "data-action": "advice",
      "data-texts": JSON.stringify(texts),
    }),
  );
  element("verdict").replaceChildren(
    make("p", unbroken(sentence), { class: "sentence" }),
    ...notes.map((note) => make("p", unbroken(note), { class: "note" })),
    ...(pairs.length ? [make("dl", pairs)] : []),
    ...buttons,
  );
}

/** @param {Picture["pins"]} pins */
function showPins(pins) {
  const chips = pins.map(({ label }, index) => {
    const named = { "data-action": "unpin", "data-index": index, "aria-label": `Unpin ${label}` };
    const chip = make("button", `${label} ×`, { type: "button", ...named });
    chip.style.borderLeftColor = config.pinColours[index];
    return chip;
  });
  element("pins").replaceChildren(...chips);
  buttonFor("pin").toggleAttribute(
    "disabled",
    pins.length >= config.mostPins || !page().keys.length,
  );
}

/** @param {Picture} picture */
function sideEffects({ follows, texts }) {
  if (!follows || !previous?.follows) return [];
  const [[key, name, value], [, , before]] = [follows, previous.follows];
  const hasChanged = texts[key] !== previous.texts[key] && value !== before;
  return hasChanged ? [`That choice has changed the ${name} too, from ${before} to ${value}.`] : [];
}

/**
 * @param {Answer} answer
 * @param {Question} question
 */
function show(answer, question) {
  const { shown } = state;
  if (answer !== shown) {
    showProgress(null);
    const cause = Object.values(answer.errors).join(" ");
    return notify([shown ? `${cause} What is dimmed is of the last good values.` : cause], true);
  }
  // These stay up while the same picture is being finished.
  if (question.query !== null) passing = shown.notices;
  else if (!question.done) passing = sideEffects(shown);
  previous = shown;
  notify([...new Set([...passing, ...shown.notices])], false);
  showProgress(shown);
  showVerdict(shown.verdict);
  showPins(shown.pins);
  buttonFor("reset-zoom").hidden = !config.zooms.some((key) => shown.texts[key]);
}

export function showPage() {
  document.title = `${page().title} · UAA`;
  element("introduction").replaceChildren(make("span", page().equation), " ", page().advice);
  for (const link of document.querySelectorAll("nav a")) {
    link.setAttribute(
      "aria-current",
      link.getAttribute("data-page") === state.slug ? "page" : "false",
    );
  }
  root.toggleAttribute("data-no-rail", !page().keys.length);
  if (state.slug !== describedPage) element("verdict").replaceChildren();
  describedPage = state.slug;
  for (const id of ["pins", "notices"]) element(id).replaceChildren();
  buttonFor("reset-zoom").hidden = true;
  showProgress(null);
  scrollTo(0, 0);
}

export function start() {
  on("page", showPage);
  on("answer", show);
  on("slow", showWorking);
  on("retrying", (status) =>
    notify([`The server ${status === 503 ? "is busy" : "did not answer"}. Trying again…`], true),
  );
  on("refused", (status, reason) => {
    showProgress(null);
    notify([`The server refused this, with status ${status}. ${reason}`], true);
  });
}
