// Pins, the clipboard and downloads. Each works on the picture that is shown.
(() => {
  "use strict";
  const { uaa } = window;
  // Scaled to an 86 mm column, 13 px type comes out at 7 pt, and the PNG at 650 dpi.
  const COLUMN = { width: 440, height: 330 };
  const PNG_SCALE = 5;
  const BRIEF_MS = 2500;
  let closing;

  const panelOf = (button) => button.closest(".panel")?.id.replace("panel-", "");
  const close = () => void (uaa.element("copied").hidden = true);

  // The text is shown as well, since a page on plain HTTP is denied the clipboard.
  async function copy(what, text, brief = false) {
    const copied = await navigator.clipboard?.writeText(text).then(
      () => true,
      () => false,
    );
    uaa.element("copied-title").textContent = copied
      ? `${what} copied.`
      : `${what}: copy it from here.`;
    uaa.element("copied-text").textContent = text;
    uaa.element("copied").hidden = false;
    if (!copied) getSelection().selectAllChildren(uaa.element("copied-text"));
    clearTimeout(closing);
    if (copied && brief) closing = setTimeout(close, BRIEF_MS);
  }

  function image(button, format) {
    const id = panelOf(button);
    if (!uaa.plots.figure(id)) return;
    const figure = structuredClone(uaa.plots.figure(id));
    figure.layout.yaxis.automargin = true;
    const scale = format === "png" ? PNG_SCALE : 1;
    Plotly.downloadImage(figure, { format, scale, filename: `uaa-${id}`, ...COLUMN });
  }

  // Fetched rather than followed, so that a refusal is a notice and not a page of its own.
  async function data(button, kind) {
    const { name, panels } = uaa.page();
    const table = (panels[panelOf(button)] ?? Object.values(panels).find((panel) => panel.table))
      .table;
    const address = `${uaa.config.prefix}download/${name}/${table}.${kind}?${uaa.shown.query}`;
    uaa.status.progress();
    try {
      const response = await fetch(address);
      if (!response.ok) throw new Error(await response.text());
      const href = URL.createObjectURL(await response.blob());
      const download = response.headers.get("Content-Disposition").split('"')[1];
      uaa.make("a", [], { href, download }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60000);
    } catch (error) {
      uaa.status.notify([`The download failed. ${error.message}`], false);
    }
    uaa.status.progress(uaa.shown?.done ?? 1, uaa.shown?.total ?? 1);
  }

  const onceShown = {
    pin() {
      if (uaa.pins().length < uaa.config.mostPins) uaa.pins().push(uaa.shown.pinnable);
      uaa.refresh();
    },
    unpin(button) {
      uaa.pins().splice(button.dataset.index, 1);
      uaa.refresh();
    },
    "copy-link": () =>
      copy("Link", `${location.origin}${location.pathname}?${uaa.shown.query}`, true),
    "copy-python": () => copy("Python", uaa.shown.python),
    svg: (button) => image(button, "svg"),
    png: (button) => image(button, "png"),
    csv: (button) => data(button, "csv"),
    json: (button) => data(button, "json"),
  };
  for (const [name, action] of Object.entries(onceShown)) {
    uaa.actions[name] = (button) => uaa.whenShown(() => action(button));
  }
  uaa.actions.cite = () => copy("BibTeX", uaa.config.bibtex);
  uaa.actions["close-copied"] = close;
  addEventListener("keydown", (event) => event.key === "Escape" && close());
})();
