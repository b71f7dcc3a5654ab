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
  else if (key in TOUR_KEYS && !(target instanceof Element && target.closest("#rail"))) {
    event.preventDefault();
    exchange.send(["step", TOUR_KEYS[key]]);
    scrollTo(0, 0);
  }
});
