// Keeps tables whole: one that is too wide is set tighter, then with its complex numbers on two
// lines, and failing that as a card for each row.
import { make } from "./dom.js";
import { on } from "./state.js";

/** @param {Element} grid */
function fit(grid) {
  const overflows = () => grid.scrollWidth > grid.clientWidth;
  grid.removeAttribute("data-fit");
  if (!overflows()) return;
  grid.setAttribute("data-fit", "tight");
  if (!overflows()) return;
  for (const cell of grid.querySelectorAll("td")) {
    const [, real, imaginary] = cell.textContent?.match(/^(\S+) ([−+] \S+\di)$/) ?? [];
    if (real) cell.replaceChildren(real, make("span", ` ${imaginary}`));
  }
  grid.setAttribute("data-fit", "wrapped");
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
