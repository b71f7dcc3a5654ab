// Builds the panels of the page on show, and fills in their tables and captions. Only that
// page's are in the document, so two pages may use the same id.
/** @import { Actions, Panel, Picture } from "./types.js" */
import { config, element, find, libraries, make, setProps } from "./dom.js";
import { on, page, state } from "./state.js";
import { typeset } from "./typesetting.js";

/** @param {string} id */
export const sectionOf = (id) => element(`panel-${id}`);

/** @param {HTMLElement} button */
export const panelOf = (button) =>
  page().panels[button.closest(".panel")?.id.replace("panel-", "") ?? ""];

/**
 * @param {string} label
 * @param {string} action
 * @param {Record<string, string | boolean>} more
 */
const button = (label, action, more) =>
  make("button", label, { type: "button", "data-action": action, ...more });

/** @param {Panel} panel */
function build(panel) {
  const { id, title, blurb, equation, equation_label: label, table, wide, plot, opens } = panel;
  const tools = [...(plot ? ["SVG", "PNG"] : []), ...(table ? ["CSV"] : [])].map((kind) =>
    button(kind, kind.toLowerCase(), { "aria-label": `Download ${title} as ${kind}` }),
  );
  if (panel.latex) tools.push(button("LaTeX", "copy-latex", { title: "Copy as a LaTeX table" }));
  if (equation) tools.unshift(button(label, "equation", { "aria-expanded": false }));
  if (opens) {
    const href = `${config.prefix}?${opens}`;
    tools.unshift(make("a", "Open in explorer", { href, "data-page": "" }));
  }
  const head = [
    make("h2", title),
    make("p", blurb, { class: "blurb" }),
    make("div", tools, { class: "tools" }),
  ];
  const body = plot
    ? make("div", [], { class: "plot", role: "img", "aria-label": `${title}. ${blurb}` })
    : make("div", [], { class: "grid", role: "group", "aria-label": title, tabindex: 0 });
  const parts = [
    make("div", head, { class: "panel-head" }),
    ...(plot ? [make("div", [], { class: "key" })] : []),
    body,
    make("p", [], { class: "caption" }),
  ];
  const attributes = {
    id: `panel-${id}`,
    class: wide ? "panel wide" : "panel",
    "data-waiting": "",
  };
  return make("section", parts, attributes);
}

function showPage() {
  const { name, panels } = page();
  for (const plot of document.querySelectorAll(".js-plotly-plot")) libraries.Plotly.purge(plot);
  const built = Object.values(panels).map(build);
  element("pages").replaceChildren(make("div", built, { id: `page-${name}`, class: "page" }));
  closeEquation();
}

/**
 * @param {HTMLElement} grid
 * @param {string[][]} table
 */
function fill(grid, [head, ...rows]) {
  /** @type {(tag: string, cells: string[]) => HTMLElement} */
  const line = (tag, cells) =>
    make(
      "tr",
      cells.map((cell) => make(tag, cell)),
    );
  const body = rows.map((cells) => line("td", cells));
  grid.replaceChildren(make("table", [make("thead", line("th", head)), make("tbody", body)]));
}

/** @param {Picture} picture */
function show({ figures, grids, captions, latex, done, total }) {
  for (const id of Object.keys(page().panels)) {
    const section = sectionOf(id);
    const present = id in figures || id in grids;
    section.hidden = !present && done === total;
    section.toggleAttribute("data-waiting", !present);
    find(".caption", section).textContent = captions[id] ?? "";
    section.querySelector("[data-action=copy-latex]")?.toggleAttribute("disabled", !(id in latex));
    if (id in grids) fill(find(".grid", section), grids[id]);
  }
}

function closeEquation() {
  document
    .querySelector("[aria-expanded=true][data-action=equation]")
    ?.setAttribute("aria-expanded", "false");
  if (!element("sheet").hidden) setProps("sheet", { hidden: true });
}

export function start() {
  on("page", showPage);
  on("answer", (answer) => answer === state.shown && show(state.shown));
  addEventListener("keydown", (event) => event.key === "Escape" && closeEquation());
}

/** @type {Actions} */
export const actions = {
  equation(clicked) {
    const wasOpen = clicked.getAttribute("aria-expanded") === "true";
    closeEquation();
    if (wasOpen) return;
    const { title, equation } = panelOf(clicked);
    clicked.setAttribute("aria-expanded", "true");
    typeset("equation", `**${title}**\n\n${equation}`);
    setProps("sheet", { hidden: false });
  },
  "close-equation": closeEquation,
};
