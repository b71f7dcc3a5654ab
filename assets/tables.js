// Keeps tables whole: one that is too wide is set tighter, then with its complex numbers on two
// lines, and failing that as a card for each row.

const tables = {
  fit() {
    for (const grid of findAll(".panel:not([hidden]) .grid")) {
      grid.removeAttribute("data-fit");
      for (const fit of ["tight", "wrapped", "cards"]) {
        if (grid.scrollWidth > grid.clientWidth) grid.dataset.fit = fit;
      }
    }
  },
};

addEventListener("resize", tables.fit);
