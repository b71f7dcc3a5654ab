// Gives each dcc.Graph its figure in the present theme: those in view at once, and the rest after.

const FRAME_MS = 16; // time for a frame to reach the screen before more work is queued
const PRESENTING_SCALE = 1.55;
const PHONE_WIDTH = 760; // as in style.css; larger type would leave no room for the curves
const BROAD = 6;

const graphs = {
  /** @type {Record<string, string>[]} */
  ids: [],
  /** @type {Record<string, Figure>} As the server made them. */
  figures: {},
  /** @type {Map<string, string>} What each graph was last drawn from. */
  drawn: new Map(),
  /** @type {Record<string, Set<string>>} The curves switched off, and "" for the full range. */
  switches: {},
  timer: 0,

  forget() {
    Object.assign(this, { ids: [], figures: {}, drawn: new Map(), switches: {} });
  },

  /** @param {Answer} answer */
  draw({ figures }) {
    this.ids = dash_clientside.callback_context.outputs_list.map((/** @type {Props} */ o) => o.id);
    Object.assign(this.figures, figures);
    this.showSwitches();
    // While the page opens, the first plot gets a frame to itself.
    const most = typeof Plotly === "undefined" ? 1 : Infinity;
    const first = this.ids.filter(({ panel }) => this.place(panel) === "in view").slice(0, most);
    return this.ids.map(
      (id) => (first.includes(id) && this.due(id.panel)) || dash_clientside.no_update,
    );
  },

  /** After a change of theme, of size or of what is in view. */
  redraw() {
    for (const id of this.ids) if (this.place(id.panel) === "in view") this.drawOne(id);
    this.drawRestSoon();
  },

  /** @param {Record<string, string>} id */
  drawOne(id) {
    const figure = this.due(id.panel);
    if (figure) dash_clientside.set_props(id, { figure });
    return figure !== null;
  },

  drawRestSoon() {
    const drawNext = () => {
      if (exchange.isBusy()) return; // the coming answer starts this again
      if (findAll(".panel:not([hidden]) .dash-graph--pending").length) this.drawRestSoon();
      else if (this.ids.some((id) => this.place(id.panel) !== "hidden" && this.drawOne(id))) {
        this.timer = setTimeout(drawNext);
      } else root.dataset.state = "ready";
    };
    requestAnimationFrame(() => {
      clearTimeout(this.timer);
      this.timer = setTimeout(drawNext, FRAME_MS);
    });
  },

  /** @param {string} panel */
  place(panel) {
    const box = findAll(`#panel-${panel} .plot`)[0]?.getBoundingClientRect();
    if (!box?.width) return "hidden";
    return box.top < innerHeight && box.bottom > 0 ? "in view" : "out of view";
  },

  /**
   * The figure to draw, or null if the graph has it: a page's later answers mostly repeat its first.
   * @param {string} panel
   * @returns {Figure | null}
   */
  due(panel) {
    if (!(panel in this.figures)) return null;
    const colours = root.dataset.theme === "dark" ? dash.props("constants")?.data.dark : {};
    const scale = "presenting" in root.dataset && innerWidth > PHONE_WIDTH ? PRESENTING_SCALE : 1;
    const viewed = this.viewed(panel);
    // A page's plots share their left margin, so that one lines up with the next.
    const left = Math.max(...Object.values(this.figures).map(({ layout }) => layout.margin.l));
    viewed.layout.margin = { ...viewed.layout.margin, l: left };
    const text = JSON.stringify(viewed, (key, value) => {
      if (key === "meta") return undefined;
      if (key.endsWith("color")) return colours[value] ?? value;
      const isSize = typeof value === "number" && /^(width|size|[lrtb]|[xy]shift)$/.test(key);
      // A line any broader would blur a wave.
      return isSize && !(key === "width" && value >= BROAD) ? scale * value : value;
    });
    if (this.drawn.get(panel) === text) return null;
    this.drawn.set(panel, text);
    const figure = JSON.parse(text);
    // On a touch screen a drag has to scroll the page.
    if (matchMedia("(pointer: coarse)").matches) figure.layout.dragmode = false;
    return figure;
  },

  /**
   * The figure as its legend's switches leave it.
   * @param {string} panel
   * @returns {Figure}
   */
  viewed(panel) {
    const [{ data, layout }, switched] = [this.figures[panel], this.switches[panel] ?? new Set()];
    return {
      data: data.map((trace) => ({
        ...trace,
        visible: !switched.has(trace.legendgroup || trace.name || "unnamed"),
      })),
      layout: { ...layout, ...(switched.has("") && layout.meta.full_axes) },
    };
  },

  switched() {
    for (const { id } of dash.triggers()) {
      this.switches[id.panel] ??= new Set();
      const switched = this.switches[id.panel];
      if (!switched.delete(id.curve)) switched.add(id.curve);
      dash.update(id, id.curve ? { "aria-checked": "true" } : { "aria-pressed": "false" });
    }
    this.showSwitches();
    this.redraw();
  },

  /** The server sends a legend with every switch at rest. */
  showSwitches() {
    for (const [panel, switched] of Object.entries(this.switches)) {
      for (const curve of switched) {
        const props = curve ? { "aria-checked": "false" } : { "aria-pressed": "true" };
        dash.update({ type: "switch", panel, curve }, props);
      }
    }
  },
};
dash_clientside.graphs = graphs;

addEventListener("scroll", () => root.dataset.state === "busy" && graphs.redraw(), {
  passive: true,
});
addEventListener("resize", () => graphs.redraw());
