// The state, and the conversation with the server: one question in flight, the latest state wins.
// The state is the text of each control. Only the server reads numbers from it or writes links.
(() => {
  "use strict";
  const uaa = (window.uaa = {}); // Dash loads scripts in alphabetical order, so this is first
  const root = document.documentElement;
  const RETRY_SECONDS = 2;
  const PASSING = [408, 429, 502, 503, 504]; // any other failure would only happen again
  const SLOW_MS = 600;

  let page = ""; // its slug
  let texts = {};
  let pins = {}; // for each page, a list of states
  let zooms = {}; // for each page that is not on show
  let query = null; // a link waiting to be opened
  let faulty = []; // the keys that the last answer refused
  let awaiting = []; // actions that need the picture of the present state
  let done = 0;
  let wanted = false; // the server has not seen the present state
  let flying = null;
  let count = 0;
  let slowTimer;

  uaa.element = (id) => document.getElementById(id);
  uaa.make = (tag, children, attributes = {}) => {
    const node = document.createElement(tag);
    node.append(...[children].flat());
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    return node;
  };
  uaa.setProps = (id, props) => window.dash_clientside.set_props(id, props);
  uaa.page = () => uaa.config.pages[page];
  uaa.text = (key) => texts[key];
  uaa.pins = () => (pins[page] ??= []);
  uaa.busy = () => wanted || flying !== null;
  uaa.actions = {};

  function ask() {
    if (flying || !wanted) return;
    wanted = false;
    flying = { id: ++count, page, texts: { ...texts }, pins: [...uaa.pins()], query, done };
    query = null;
    slowTimer = setTimeout(() => uaa.status.progress(), SLOW_MS);
    uaa.setProps("question", { data: flying });
  }

  uaa.refresh = () => {
    root.dataset.state = "busy";
    wanted = true;
    done = 0;
    ask();
  };

  // A click right after typing must act on what was typed. While a long page is being
  // finished, what is shown is already of the present state.
  uaa.whenShown = (action) => {
    const isBehind = wanted ? !done : flying && !flying.done;
    if (isBehind) awaiting.push(action);
    else if (uaa.shown) action();
  };

  uaa.set = (changes) => {
    if (Object.entries(changes).every(([key, text]) => texts[key] === text)) return;
    Object.assign(texts, changes);
    uaa.controls.write(changes);
    uaa.refresh();
  };

  function show(slug) {
    zooms[page] = Object.fromEntries(uaa.config.zooms.map((key) => [key, texts[key] ?? ""]));
    page = slug;
    uaa.presentation.stopPlaying();
    for (const key of uaa.config.zooms) texts[key] = zooms[page]?.[key] ?? "";
    uaa.shown = null;
    awaiting = [];
    uaa.status.showPage(slug);
    uaa.panels.showPage();
    uaa.plots.forget();
  }

  // To another page, with the controls as they stand but for `changes`.
  uaa.go = (slug, changes = {}) => {
    if (slug !== page) {
      history.pushState(null, "", uaa.config.prefix + slug);
      for (const key of faulty) texts[key] = uaa.shown?.texts[key];
      show(slug);
    }
    Object.assign(texts, changes);
    uaa.controls.write(changes);
    uaa.refresh();
  };

  function openAddress() {
    const slug = location.pathname.slice(uaa.config.prefix.length).replace(/\/+$/, "");
    show(slug in uaa.config.pages ? slug : "");
    query = location.search.slice(0, 16000);
    uaa.refresh();
  }

  function answered(answer) {
    if (answer?.id !== flying?.id) return;
    const question = flying;
    flying = null;
    clearTimeout(slowTimer);
    if (answer.page === page && query === null) {
      // Whatever was typed while this question was in flight is newer than its answer.
      const untouched = ([key]) => texts[key] === question.texts[key];
      const news = Object.entries({ ...answer.implied, ...answer.texts }).filter(untouched);
      Object.assign(texts, Object.fromEntries(news));
      if (question.query !== null && answer.pins) {
        pins[page] = answer.pins.map((pin) => pin.texts);
        for (const key of uaa.config.zooms) texts[key] = answer.texts[key] ?? "";
      }
      forgetUnusedFormulaParameters(answer);
      faulty = Object.keys(answer.errors);
      const isCurrent = !wanted;
      if (answer.query) {
        uaa.shown = answer;
        if (!wanted) history.replaceState(null, "", `${uaa.config.prefix}${page}?${answer.query}`);
        if (!wanted && answer.done < answer.total) [wanted, done] = [true, answer.done];
      }
      ask(); // the server works while the browser paints
      uaa.status.show(answer, question);
      if (answer.query) uaa.panels.show(answer);
      uaa.plots.show(answer);
      uaa.plots
        .opened()
        .then(() => uaa.controls.show(answer));
      if (isCurrent) for (const action of awaiting.splice(0)) if (uaa.shown) action();
    } else ask();
  }

  // Typing a formula passes through many names, and a question may hold only so many.
  function forgetUnusedFormulaParameters(answer) {
    const unused = Object.keys(texts).filter(
      (key) => key.startsWith(uaa.config.formulaPrefix) && !(key in answer.texts),
    );
    for (const key of unused.slice(0, -20)) delete texts[key];
  }

  // Dash's hook for every callback that ends. `error` is the response, if there was one.
  async function resolved({ output }, { error }) {
    if (!error || output !== "answer.data" || !flying) return;
    const question = flying;
    const reply = error instanceof Response ? error.clone() : null;
    const isPassing = !reply || PASSING.includes(reply.status);
    clearTimeout(slowTimer);
    if (isPassing) {
      uaa.status.retrying(reply?.status === 503);
      const seconds = Number(reply?.headers.get("Retry-After")) || RETRY_SECONDS;
      await new Promise((resolve) => setTimeout(resolve, 1000 * seconds));
      query ??= question.query;
      wanted = true;
    } else {
      const isPlain = reply.headers.get("Content-Type")?.startsWith("text/plain");
      uaa.status.refused(reply.status, isPlain ? await reply.text() : "");
      awaiting = [];
    }
    flying = null;
    if (!wanted) root.dataset.state = "ready";
    ask();
  }

  function clicked(event) {
    const link = event.target.closest("a[data-page]");
    if (link && !(event.ctrlKey || event.metaKey || event.shiftKey)) {
      event.preventDefault();
      if (!link.search) return uaa.go(link.dataset.page);
      history.pushState(null, "", link.href);
      return openAddress();
    }
    const button = event.target.closest("button[data-action]");
    if (button) uaa.actions[button.dataset.action](button);
  }

  function start(config) {
    if (uaa.config) return;
    uaa.config = config;
    document.addEventListener("click", clicked);
    addEventListener("popstate", openAddress);
    uaa.controls.start();
    uaa.presentation.start();
    openAddress();
  }

  uaa.answered = answered;
  uaa.resolved = resolved;
  (window.dash_clientside ??= {}).uaa = {
    start,
    changed: () => uaa.controls.changed(window.dash_clientside.callback_context.triggered),
  };
})();
