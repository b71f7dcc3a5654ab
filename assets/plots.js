// Paints the panels, those in view first, and links their zoom and hover.
(() => {
  "use strict";
  const { uaa } = window;
  const root = document.documentElement;
  const FRAME_MS = 16; // time for a frame to reach the screen before more work is queued
  const USUAL_TICK_LETTERS = 6;
  const OPTIONS = {
    displayModeBar: false,
    showSendToCloud: false,
    showTips: false,
    doubleClick: "autosize",
  };

  const figures = {}; // as the server made them
  const unpainted = new Set();
  let restTimer;
  let opened;

  const loaded = new Promise((resolve) => {
    if (window.Plotly) resolve();
    document.getElementById("plotly-script").addEventListener("load", resolve);
    addEventListener("load", resolve); // by then the script has run, or never will
  });
  const plotOf = (id) => uaa.element(`panel-${id}`).querySelector(".plot");

  function inView(id) {
    const { top, bottom } = plotOf(id).getBoundingClientRect();
    return top < innerHeight && bottom > 0;
  }

  // A copy of the figure in the present theme and size.
  function dressed(figure) {
    const colours = root.dataset.theme === "dark" ? uaa.config.dark : {};
    const large = "presenting" in root.dataset;
    const copy = (value, key) => {
      if (Array.isArray(value)) return value.map((item) => copy(item, key));
      if (value && typeof value === "object") {
        return Object.fromEntries(Object.entries(value).map(([k, item]) => [k, copy(item, k)]));
      }
      if (/color$/.test(key)) return colours[value] ?? value;
      return large && ["width", "size", "l", "t", "b"].includes(key) ? 1.55 * value : value;
    };
    const made = copy(figure);
    // On a touch screen a drag has to scroll the page.
    if (matchMedia("(pointer: coarse)").matches) made.layout.dragmode = false;
    return made;
  }

  // Fitting the margin to the tick labels costs a second layout too, and few plots need it.
  function isCrowded(plot) {
    const longest = Math.max(
      ...[...plot.querySelectorAll(".ytick text")].map((label) => label.textContent.length),
    );
    return longest > USUAL_TICK_LETTERS;
  }

  function paint(id) {
    unpainted.delete(id);
    if (!window.Plotly) return;
    const plot = plotOf(id);
    const { data, layout } = dressed(figures[id]);
    Object.assign(layout, {
      width: plot.clientWidth,
      height: plot.clientHeight,
      legend: { ...layout.legend, uirevision: 1 },
    });
    // A legend that may wrap costs a second layout, so only a narrow plot or a long one allows it.
    const letters = data.reduce(
      (total, trace) => total + (trace.showlegend === false ? 0 : 7 + trace.name?.length),
      0,
    );
    layout.margin.autoexpand = !(0.56 * layout.font.size * letters < layout.width - 130);
    Plotly.react(plot, data, layout, OPTIONS);
    if (isCrowded(plot)) {
      Plotly.relayout(plot, { "margin.autoexpand": true, "yaxis.automargin": true });
    }
    if (!plot.dataset.linked) link(id, plot);
  }

  // When the page opens, one plot gets a frame to itself, ahead of the others and the controls.
  async function openingFrame() {
    await loaded;
    if (!window.Plotly) uaa.status.cannotDraw();
    const id = [...unpainted].find(inView);
    if (id) paint(id);
    root.dataset.opened = "";
    await new Promise((resolve) => setTimeout(resolve, FRAME_MS));
  }

  async function paintInView() {
    await (opened ??= openingFrame());
    for (const id of [...unpainted].filter(inView)) paint(id);
    root.dataset.painted = uaa.shown?.id ?? "";
    clearTimeout(restTimer);
    requestAnimationFrame(() => (restTimer = setTimeout(paintRest, FRAME_MS)));
  }

  function paintRest() {
    if (uaa.busy()) return; // the coming answer starts this again
    const [id] = unpainted;
    if (!id) return void (root.dataset.state = "ready");
    paint(id);
    restTimer = setTimeout(paintRest);
  }

  function repaint() {
    if (!uaa.shown) return;
    for (const id of Object.keys(uaa.shown.figures)) unpainted.add(id);
    paintInView();
  }

  function link(id, plot) {
    plot.dataset.linked = "true";
    const { zoom, picks } = uaa.page().panels[id];
    const others = () =>
      Object.keys(uaa.shown?.figures ?? {})
        .filter((other) => other !== id && uaa.page().panels[other].zoom === zoom)
        .filter((other) => inView(other) && !unpainted.has(other))
        .map(plotOf);
    if (zoom) {
      plot.on("plotly_hover", ({ xvals }) => {
        if (xvals) for (const other of others()) Plotly.Fx.hover(other, { xval: xvals[0] }, "xy");
      });
      plot.on("plotly_unhover", () => others().forEach((other) => Plotly.Fx.unhover(other)));
      plot.on("plotly_relayout", (change) => {
        if (change["xaxis.autorange"]) return uaa.text(zoom) ? uaa.set({ [zoom]: "" }) : repaint();
        if (!("xaxis.range[0]" in change || "xaxis.range[1]" in change)) return;
        const { range, type } = plot.layout.xaxis;
        const [low, high] = range
          .map((end) => (type === "log" ? 10 ** end : end))
          .sort((a, b) => a - b);
        const size = Math.max(Math.abs(low), Math.abs(high), 1e-3);
        if (high - low < 1e-8 * size) return repaint();
        const digits = 4 + Math.ceil(Math.log10(size / (high - low)));
        uaa.set({ [zoom]: [low, high].map((end) => +end.toPrecision(digits)).join(":") });
      });
    }
    if (picks) {
      plot.on("plotly_click", ({ points: [{ x, y }] }) => {
        const [across, up] = [x, y].map((value) => `${+value.toPrecision(6)}`);
        uaa.go("", { ...uaa.config.setting, [picks[0]]: across, [picks[1]]: up, zoom: "" });
      });
    }
  }

  function show(answer) {
    for (const [id, figure] of Object.entries(answer.figures ?? {})) {
      // While a page is being finished, most of each answer repeats the last.
      if (JSON.stringify(figure) === JSON.stringify(figures[id])) continue;
      figures[id] = figure;
      unpainted.add(id);
    }
    paintInView();
  }

  function forget() {
    unpainted.clear();
    for (const id of Object.keys(figures)) delete figures[id];
  }

  addEventListener("scroll", () => unpainted.size && paintInView(), { passive: true });
  addEventListener("resize", repaint);
  uaa.plots = { show, forget, opened: () => opened, repaint, figure: (id) => figures[id] };

  uaa.actions["reset-zoom"] = () =>
    uaa.set(Object.fromEntries(uaa.config.zooms.map((key) => [key, ""])));
})();
