// Presentation mode, the drawer of controls, and the keys. The server keeps the tour's place.

/** @type {Record<string, number>} */
const TOUR_KEYS = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 };

const presentation = {
  present() {
    const isOn = root.toggleAttribute("data-presenting");
    this.showControls(false);
    const mayBeTouring = dash.props("session")?.data.step || exchange.isBusy();
    if (!isOn && mayBeTouring) exchange.send(["step", 0]);
    findAll(isOn ? "#tour .next" : "header .present")[0]?.focus();
    scrollTo(0, 0);
  },

  pressed() {
    for (const { id } of dash.triggers()) this.walk(+id.by);
  },

  /**
   * One step on or back. Past either end of a page's tour comes the next page's, or the last one's.
   * @param {number} by
   */
  walk(by) {
    const { slugs, steps } = dash.props("constants")?.data ?? {};
    let { page, step } = dash.props("session")?.data ?? {};
    for (const [name, value] of [...(exchange.sent ?? []), ...exchange.queue]) {
      if (name === "go") [page, step] = [value, 0];
      if (name === "step") step = value && step + value;
    }
    const other = slugs[slugs.indexOf(page) + by];
    if (step + by >= 0 && step + by <= steps[page]) exchange.send(["step", by]);
    else if (other !== undefined) {
      exchange.queue.push(["step", 0]); // the page gets its speaker's values back
      address.go(other);
      if (by < 0) exchange.send(["step", steps[other]]);
    }
    scrollTo(0, 0);
  },

  controls() {
    this.showControls(!("withControls" in root.dataset));
  },

  /** @param {boolean} isOn */
  showControls(isOn) {
    root.toggleAttribute("data-with-controls", isOn);
    for (const place of ["drawer", "tour"]) {
      dash.update({ type: "controls", place }, { "aria-pressed": `${isOn}` });
    }
    tables.fit();
    graphs.redraw();
  },
};
dash_clientside.presentation = presentation;

addEventListener("keydown", (event) => {
  const { key, target } = event;
  if (key === "Escape") for (const close of findAll(".sheet:not([hidden]) .close")) close.click();
  if (!("presenting" in root.dataset) || event.altKey || event.ctrlKey || event.metaKey) return;
  if (key === "Escape") presentation.present();
  else if (key in TOUR_KEYS && !(target instanceof Element && target.closest(".field"))) {
    event.preventDefault();
    presentation.walk(TOUR_KEYS[key]);
  }
});
