// Keeps tables whole: one that is too wide is set tighter, and failing that as a card for each row.
import { on } from "./state.js";

/** @param {Element} grid */
function fit(grid) {
  const overflows = () => grid.scrollWidth > grid.clientWidth;
  grid.removeAttribute("data-fit");
  if (!overflows()) return;
  grid.setAttribute("data-fit", "tight");
  if (!overflows()) return;
  grid.setAttribute("data-fit", "cards");
  const heads = grid.querySelectorAll("th");
  for (const cell of grid.querySelectorAll("td")) {
    cell.dataset.label = heads[cell.cellIndex]?.textContent ?? "";
  }
}

export function fitTables() {
  for (const grid of document.querySelectorAll(".panel:not([hidden]) .grid")) fit(grid);
}

export function start() {
  on("answer", fitTables);
  addEventListener("resize", fitTables);
}
