// Builds a page's panels when it is first shown, and fills in their tables and captions.
(() => {
  "use strict";
  const { uaa } = window;
  const { make } = uaa;

  const button = (label, action, more) =>
    make("button", label, { type: "button", "data-action": action, ...more });

  function build({ id, title, blurb, equation, equation_label: label, table, wide, plot, opens }) {
    const kinds = [...(plot ? ["SVG", "PNG"] : []), ...(table ? ["CSV"] : [])];
    const tools = [
      opens &&
        make("a", "Open in explorer", { href: `${uaa.config.prefix}?${opens}`, "data-page": "" }),
      equation && button(label, "equation", { "aria-expanded": false }),
      ...kinds.map((kind) =>
        button(kind, kind.toLowerCase(), { "aria-label": `Download ${title} as ${kind}` }),
      ),
    ].filter(Boolean);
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
      body,
      make("p", [], { class: "caption" }),
    ];
    return make("section", parts, { id: `panel-${id}`, class: wide ? "panel wide" : "panel" });
  }

  function showPage() {
    const { name, panels } = uaa.page();
    const pages = uaa.element("pages");
    if (!uaa.element(`page-${name}`)) {
      pages.append(
        make("div", Object.values(panels).map(build), { id: `page-${name}`, class: "page" }),
      );
    }
    for (const page of pages.children) page.hidden = page.id !== `page-${name}`;
    for (const id of Object.keys(panels))
      uaa.element(`panel-${id}`).toggleAttribute("data-waiting", true);
  }

  function fill(grid, [head, ...rows]) {
    const line = (tag) => (cells) =>
      make(
        "tr",
        cells.map((cell) => make(tag, cell)),
      );
    grid.replaceChildren(
      make("table", [make("thead", line("th")(head)), make("tbody", rows.map(line("td")))]),
    );
  }

  function show(answer) {
    for (const id of Object.keys(uaa.page().panels)) {
      const section = uaa.element(`panel-${id}`);
      const present = id in answer.figures || id in answer.grids;
      section.hidden = !present && answer.done === answer.total;
      section.toggleAttribute("data-waiting", !present);
      section.querySelector(".caption").textContent = answer.captions[id] ?? "";
      if (id in answer.grids) fill(section.querySelector(".grid"), answer.grids[id]);
    }
  }

  // One box, which Dash typesets into, moves to the panel whose equation is asked for.
  uaa.actions.equation = (clicked) => {
    const opening = clicked.getAttribute("aria-expanded") === "false";
    for (const other of document.querySelectorAll("[data-action=equation]")) {
      other.setAttribute("aria-expanded", opening && other === clicked);
    }
    const section = clicked.closest(".panel");
    if (!opening) return uaa.element("shelf").append(uaa.element("equation"));
    section.firstChild.after(uaa.element("equation"));
    const { equation } = uaa.page().panels[section.id.replace("panel-", "")];
    uaa.setProps("equation", uaa.typeset(equation));
  };

  uaa.panels = { showPage, show };
})();
