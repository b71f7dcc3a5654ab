// The words around the plots: the verdict, notices, pins and progress. All of it is set as text.
(() => {
  "use strict";
  const { uaa } = window;
  let linkNotices = [];
  let standing = []; // what stays true until the page is loaded again

  const { make } = uaa;
  const action = (name) => document.querySelector(`[data-action=${name}]`);

  function notify(lines, stale) {
    uaa.element("notices").replaceChildren(...[...standing, ...lines].map((line) => make("p", line)));
    document.documentElement.toggleAttribute("data-stale", stale);
  }

  function progress(done, total) {
    const bar = uaa.element("progress");
    if (total === undefined && !bar.hidden) return;
    bar.hidden = total !== undefined && done >= total;
    if (total === undefined) bar.removeAttribute("value");
    else Object.assign(bar, { max: total, value: done });
  }

  function showVerdict({ sentence, notes, numbers }) {
    const pairs = numbers.map(([label, value]) =>
      make("div", [make("dt", label), make("dd", value)]),
    );
    uaa
      .element("verdict")
      .replaceChildren(
        make("p", sentence, { class: "sentence" }),
        ...notes.map((note) => make("p", note, { class: "note" })),
        ...(pairs.length ? [make("dl", pairs)] : []),
      );
  }

  function showPins(pins) {
    const chips = pins.map(({ label }, index) => {
      const attributes = {
        "data-action": "unpin",
        "data-index": index,
        "aria-label": `Unpin ${label}`,
      };
      const chip = make("button", `${label} ×`, { type: "button", ...attributes });
      chip.style.borderLeftColor = uaa.config.pinColours[index];
      return chip;
    });
    uaa.element("pins").replaceChildren(...chips);
    action("pin").disabled = pins.length >= uaa.config.mostPins || !uaa.page().keys.length;
  }

  function show(answer, question) {
    if (!answer.query) {
      progress(1, 1);
      const cause = Object.values(answer.errors).join(" ");
      return notify([uaa.shown ? `${cause} The plots are of the last good values.` : cause], true);
    }
    // What a link's opening said stays up while the same picture is being finished.
    if (question.query !== null) linkNotices = answer.notices;
    else if (!question.done) linkNotices = [];
    notify([...new Set([...linkNotices, ...answer.notices])], false);
    progress(answer.done, answer.total);
    showVerdict(answer.verdict);
    showPins(answer.pins);
    action("reset-zoom").hidden = !uaa.config.zooms.some((key) => answer.texts[key]);
  }

  function showPage(slug) {
    const page = uaa.page();
    document.title = `${page.title} · UAA`;
    for (const link of document.querySelectorAll("nav a")) {
      link.setAttribute("aria-current", link.dataset.page === slug ? "page" : "false");
    }
    uaa.element("presets").hidden = !page.presets;
    document.documentElement.toggleAttribute("data-no-rail", !page.keys.length);
    for (const id of ["verdict", "pins", "notices"]) uaa.element(id).replaceChildren();
    action("reset-zoom").hidden = true;
    progress(1, 1);
    scrollTo(0, 0);
  }

  const retrying = (isBusy) =>
    notify([`The server ${isBusy ? "is busy" : "did not answer"}. Trying again…`], true);

  function refused(status, reason) {
    progress(1, 1);
    notify([`The server refused this, with status ${status}. ${reason}`], true);
  }

  function cannotDraw() {
    standing = ["The plots cannot be drawn, since Plotly’s script did not load. Reload the page."];
    uaa.element("notices").prepend(make("p", standing));
  }

  uaa.status = { show, showPage, progress, retrying, refused, cannotDraw, notify };
})();
