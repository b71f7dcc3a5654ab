// What the pointer does on a graph: zoom and hover that graphs share, and a click on the map.

const pointing = {
  /**
   * `low:high` with just enough digits, or null if doubles could not tell the two apart.
   * @param {number[]} ends
   */
  zoomText(ends) {
    const [low, high] = ends.sort((a, b) => a - b);
    const size = Math.max(Math.abs(low), Math.abs(high), 1e-3);
    if (high - low < 1e-8 * size) return null;
    const digits = 4 + Math.ceil(Math.log10(size / (high - low)));
    return [low, high].map((end) => +end.toPrecision(digits)).join(":");
  },

  /** The server resolves the new range, for every panel that has the same zoom. */
  zoomed() {
    for (const { id, value: change } of dash.triggers()) {
      const ends = [0, 1].map((end) => change[`xaxis.range[${end}]`]);
      const isReset = change["xaxis.autorange"];
      if (!id.zoom || !(isReset || ends.some(Number.isFinite))) continue;
      const { range, type } = dash.props(id)?.figure.layout.xaxis ?? {};
      const places = ends.map((end, index) => end ?? range[index]);
      const text = isReset
        ? ""
        : this.zoomText(places.map((at) => (type === "log" ? 10 ** at : at)));
      dash.update(id, { relayoutData: null }); // or Dash would not report the same gesture again
      graphs.drawn.delete(id.panel);
      if (text === null) graphs.redraw();
      else exchange.send(["set", { [id.zoom]: text }]);
    }
  },

  /**
   * @param {({ points: Props[] } | null)[]} hovers
   * @param {Record<string, string>[]} ids
   */
  hovered(hovers, ids) {
    const source = hovers.findIndex((hover, index) => hover?.points.length && ids[index].zoom);
    for (const [index, { panel, zoom }] of ids.entries()) {
      const [plot] = findAll(`#panel-${panel} .js-plotly-plot`);
      if (!plot || hovers[index] || graphs.place(panel) !== "in view") continue;
      if (zoom !== ids[source]?.zoom) Plotly.Fx.unhover(plot);
      else Plotly.Fx.hover(plot, { xval: hovers[source]?.points[0].x }, "xy");
    }
  },

  clicked() {
    for (const { id, value } of dash.triggers()) {
      const { picks } = findAll(`#panel-${id.panel} .plot`)[0].dataset;
      if (!picks) continue;
      const [across, up, others] = JSON.parse(picks);
      const [x, y] = [value.xvals[0], value.yvals[0]].map((at) => `${+at.toPrecision(3)}`);
      address.go("", { ...others, [across]: x, [up]: y });
    }
  },
};
dash_clientside.pointing = pointing;
