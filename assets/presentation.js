// For a speaker: themes, presentation mode with its tour, and the sweep of β through k.
(() => {
  "use strict";
  const { uaa } = window;
  const root = document.documentElement;
  const SWEEP = { from: 0.6, to: 1.4, seconds: 8 }; // β over k
  const KEYS = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 };
  let step = -1;
  let playing = null;

  function press(action, pressed) {
    for (const button of document.querySelectorAll(`[data-action=${action}]`)) {
      button.setAttribute("aria-pressed", pressed);
    }
  }

  // Storage is refused in some embedded pages.
  function remembered(theme) {
    try {
      if (theme) localStorage.setItem("uaa-theme", theme);
      return localStorage.getItem("uaa-theme");
    } catch {
      return theme;
    }
  }
  const preferred = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  root.dataset.theme = remembered() ?? preferred;

  function present() {
    const on = root.toggleAttribute("data-presenting");
    root.removeAttribute("data-with-controls");
    press("tour-controls", false);
    step = -1;
    uaa.element("tour-caption").textContent = "→ starts the tour of the paper’s cases. Esc leaves.";
    document.querySelector(on ? "[data-action=tour-next]" : "header [data-action=present]").focus();
    uaa.plots.repaint();
  }

  function tour(by) {
    const steps = uaa.config.tour;
    step = Math.min(Math.max(step + by, 0), steps.length - 1);
    const [caption, texts] = steps[step];
    uaa.element("tour-caption").textContent = `${step + 1}/${steps.length} · ${caption}`;
    stopPlaying();
    uaa.go("", texts);
  }

  function stopPlaying() {
    if (playing === null) return;
    clearInterval(playing);
    playing = null;
    press("play", false);
  }

  function play() {
    if (playing !== null) return stopPlaying();
    const key = uaa.text("hold");
    const meeting = uaa.roughly(uaa.text("k")) / uaa.roughly(uaa.text("alpha"));
    const highest = uaa.config.controls[key].high;
    if (!(meeting > 0 && meeting * SWEEP.from < highest)) {
      return uaa.status.notify([`β stops at ${highest}, so lower k to sweep β through it.`], false);
    }
    const began = performance.now();
    press("play", true);
    playing = setInterval(() => {
      if (uaa.busy()) return;
      const share = Math.min((performance.now() - began) / 1000 / SWEEP.seconds, 1);
      // Cubed about the middle, to linger where the turning points meet and move fastest.
      const ratio = (SWEEP.from + SWEEP.to + (SWEEP.to - SWEEP.from) * (2 * share - 1) ** 3) / 2;
      uaa.set({ [key]: `${+Math.min(meeting * ratio, highest).toPrecision(4)}` });
      if (share === 1) stopPlaying();
    }, 30);
  }

  function pressed(event) {
    if (!("presenting" in root.dataset) || event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === "Escape") return present();
    if (event.key in KEYS && !event.target.closest("#rail")) {
      event.preventDefault();
      tour(KEYS[event.key]);
    }
  }

  function start() {
    press("theme", root.dataset.theme === "dark");
    addEventListener("keydown", pressed);
  }

  uaa.presentation = { start, stopPlaying };
  Object.assign(uaa.actions, {
    present,
    play,
    "tour-next": () => tour(1),
    "tour-back": () => tour(-1),
    "tour-controls"() {
      press("tour-controls", root.toggleAttribute("data-with-controls"));
      uaa.plots.repaint();
    },
    theme() {
      root.dataset.theme = root.dataset.theme === "dark" ? "light" : "dark";
      remembered(root.dataset.theme);
      press("theme", root.dataset.theme === "dark");
      uaa.plots.repaint();
    },
  });
})();
