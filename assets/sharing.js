// The clipboard and downloads. Each works on the answer that is shown.

const BRIEF_MS = 2500;
const NO_ROWS =
  " A link cannot hold a table: send the file with it, or the JSON download, which has the rows.";

const sharing = {
  timer: 0,

  copy() {
    for (const { id } of dash.triggers()) {
      if (id.what === "bibtex") this.offer("BibTeX", dash.props("constants")?.data.bibtex);
      else exchange.whenShown((shown) => this.copyFrom(shown, id.what, id.panel));
    }
  },

  /**
   * @param {Answer} shown
   * @param {string} what
   * @param {string} panel
   */
  copyFrom({ query, python, latex }, what, panel) {
    const whose = "stale" in root.dataset ? " of the last good values" : "";
    const link = `${location.origin}${location.pathname}?${query}`;
    if (what === "link" && uploads.namedIn(query)) this.offer(`Link${whose}`, link, false, NO_ROWS);
    else if (what === "link") this.offer(`Link${whose}`, link, true);
    else if (what === "python") this.offer(`Python${whose}`, python);
    else if (panel in latex) this.offer(`LaTeX table${whose}`, latex[panel]);
    else notices.show("The table is still being computed. Copy it when the bar has gone.");
  },

  /**
   * The text is shown as well, since a page on plain HTTP is denied the clipboard.
   * @param {string} what
   * @param {string} text
   */
  async offer(what, text, isBrief = false, remark = "") {
    const isCopied = await navigator.clipboard?.writeText(text).then(
      () => true,
      () => false,
    );
    const title = isCopied ? `${what} copied.` : `${what}: copy it from here.`;
    dash.update("copied-title", { children: title + remark });
    dash.update("copied-text", { children: text });
    dash.update("copied", { hidden: false });
    clearTimeout(this.timer);
    if (!isCopied) setTimeout(() => getSelection()?.selectAllChildren(findAll("#copied-text")[0]));
    else if (isBrief) this.timer = setTimeout(dash.update, BRIEF_MS, "copied", { hidden: true });
  },

  close: () => true,

  download() {
    for (const { kind, panel } of dash.triggers().map(({ id }) => id)) {
      exchange.whenShown(async ({ downloads, query }) => {
        const isImage = kind === "svg" || kind === "png";
        if (isImage && !(panel in graphs.figures)) return;
        try {
          const data = isImage
            ? await printing.file(graphs.viewed(panel), `uaa-${panel}.${kind}`)
            : await this.fetched(`${address.prefix()}${downloads[panel]}.${kind}?${query}`);
          dash_clientside.set_props("download", { data });
        } catch (error) {
          notices.show(`The download failed. ${/** @type {Error} */ (error).message}`);
        }
        notices.showProgress();
      });
    }
  },

  /**
   * Fetched rather than followed, so that a refusal is a notice and not a page of its own.
   * @param {string} path
   */
  async fetched(path) {
    notices.showWorking();
    const tables = uploads.namedIn(path);
    const headers = { "Content-Type": "application/json" };
    const options = tables ? { method: "POST", headers, body: JSON.stringify({ tables }) } : {};
    const response = await fetch(path, options);
    const content = await response.text();
    if (!response.ok) throw new Error(content);
    const filename = response.headers.get("Content-Disposition")?.split('"')[1];
    return { content, filename, type: response.headers.get("Content-Type") };
  },
};
dash_clientside.sharing = sharing;
