// Pins, the clipboard and downloads. Each works on the picture that is shown.
/** @import { Actions, Picture } from "./types.js" */
import { refresh, whenShown } from "./conversation.js";
import { config, element, libraries, make, root } from "./dom.js";
import { panelOf } from "./panels.js";
import { viewed } from "./plots.js";
import { forPrint, rasterised } from "./printing.js";
import { page, pins, state } from "./state.js";
import { notify, showProgress, showWorking } from "./status.js";

const BRIEF_MS = 2500;
const SAVING_MS = 60000;
let closing = 0;

function close() {
  element("copied").hidden = true;
}

/**
 * The text is shown as well, since a page on plain HTTP is denied the clipboard.
 * @param {string} what
 * @param {string} text
 */
async function copy(what, text, brief = false) {
  const copied = await navigator.clipboard?.writeText(text).then(
    () => true,
    () => false,
  );
  element("copied-title").textContent = copied ? `${what} copied.` : `${what}: copy it from here.`;
  element("copied-text").textContent = text;
  element("copied").hidden = false;
  if (!copied) getSelection()?.selectAllChildren(element("copied-text"));
  clearTimeout(closing);
  if (copied && brief) closing = setTimeout(close, BRIEF_MS);
}

/**
 * @param {Blob} blob
 * @param {string} download
 */
function save(blob, download) {
  const href = URL.createObjectURL(blob);
  make("a", [], { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), SAVING_MS);
}

/**
 * @param {HTMLElement} button
 * @param {"svg" | "png"} format
 */
async function saveImage(button, format) {
  const { id } = panelOf(button);
  const figure = structuredClone(viewed(id));
  if (!figure || !libraries.Plotly) return;
  try {
    const svg = await forPrint(figure);
    save(format === "png" ? await rasterised(svg) : svg, `uaa-${id}.${format}`);
  } catch (error) {
    notify([`The download failed. ${/** @type {Error} */ (error).message}`], false);
  }
}

/**
 * Fetched rather than followed, so that a refusal is a notice and not a page of its own.
 * @param {HTMLElement} button
 * @param {Picture} shown
 * @param {"csv" | "json"} kind
 */
async function saveData(button, shown, kind) {
  const { name, panels } = page();
  const panel = panelOf(button) ?? Object.values(panels).find(({ table }) => table);
  showWorking();
  try {
    const path = `download/${name}/${panel.table}.${kind}`;
    const response = await fetch(`${config.prefix}${path}?${shown.query}`);
    if (!response.ok) throw new Error(await response.text());
    save(await response.blob(), response.headers.get("Content-Disposition")?.split('"')[1] ?? "");
  } catch (error) {
    notify([`The download failed. ${/** @type {Error} */ (error).message}`], false);
  }
  showProgress(state.shown);
}

/** @param {string} what */
const marked = (what) => ("stale" in root.dataset ? `${what} of the last good values` : what);

/** @type {Record<string, (button: HTMLElement, shown: Picture) => void>} */
const onceShown = {
  pin(_, shown) {
    if (pins().length < config.mostPins) pins().push(shown.pinnable);
    refresh();
  },
  unpin(button) {
    pins().splice(Number(button.dataset.index), 1);
    refresh();
  },
  "copy-link": (_, { query }) =>
    copy(marked("Link"), `${location.origin}${location.pathname}?${query}`, true),
  "copy-python": (_, { python }) => copy(marked("Python"), python),
  "copy-latex"(button, { latex }) {
    const table = latex[panelOf(button).id];
    if (table) copy(marked("LaTeX table"), table);
    else notify(["The table is still being computed. Copy it when the bar has gone."], false);
  },
  svg: (button) => saveImage(button, "svg"),
  png: (button) => saveImage(button, "png"),
  csv: (button, shown) => saveData(button, shown, "csv"),
  json: (button, shown) => saveData(button, shown, "json"),
};

export function start() {
  addEventListener("keydown", (event) => event.key === "Escape" && close());
}

/** @type {Actions} */
export const actions = { cite: () => copy("BibTeX", config.bibtex), "close-copied": close };
for (const [name, action] of Object.entries(onceShown)) {
  actions[name] = (button) => whenShown((shown) => action(button, shown));
}
