// What only the browser knows: that the server is slow or silent, or that something failed here.

const notices = {
  /** @param {string} text It stays until the next answer. */
  show(text) {
    if (exchange.page === null) dash.update("page", { children: text });
    else dash.update("trouble", { children: text || null });
  },

  /** For work of unknown length. */
  showWorking() {
    if (exchange.page === null || !dash.props("progress")?.hidden) return;
    dash.update("progress", { hidden: false, value: null });
  },

  showProgress() {
    if (exchange.page === null) return;
    const { done, total } = exchange.shown ?? {};
    const isWorking = exchange.isUnfinished && !exchange.isRefused;
    dash.update(
      "progress",
      isWorking ? { hidden: false, max: total, value: done } : { hidden: true },
    );
  },
};

// A dcc.Graph without Plotly throws, and Dash then undoes the latest changes. So the graphs are
// taken out first, and the numbers and controls go on working.
addEventListener(
  "error",
  ({ target }) => {
    if (!(target instanceof HTMLScriptElement && target.src.includes("plotly.min"))) return;
    for (const { id } of findAll(".plot")) dash.update(id, { children: null });
    dash.update("has-plotly", { data: false });
    dash.update("no-plots", { hidden: false });
    graphs.forget();
  },
  { capture: true },
);
