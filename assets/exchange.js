// Sends the user's events to the `solve` callback. One request is in flight at a time, and what
// happens meanwhile goes in the next: Dash alone would send one for every pixel of a drag.

const RETRY_SECONDS = 2;
const WORTH_RETRYING = [408, 429, 502, 503, 504]; // any other failure would only happen again
const SLOW_MS = 600;

const exchange = {
  /** @type {UserEvent[]} */
  queue: [],
  /** @type {UserEvent[] | null} The events of the request in flight. */
  sent: null,
  /** @type {Answer | null} The last good answer on this page. */
  shown: null,
  /** @type {string | null} The slug of the page whose layout is in the document. */
  page: null,
  /** @type {((shown: Answer) => void)[]} */
  waiting: [],
  steered: 0, // a count of the events
  isUnfinished: false,
  isRefused: false,
  typingTimer: 0,
  slowTimer: 0,

  /**
   * @param {UserEvent} event
   * @param {number} delay In milliseconds, during which another event may replace it.
   */
  send(event, delay = 0) {
    const [name, value] = event;
    const [lastName, lastValue] = this.queue.at(-1) ?? [];
    const isRepeat = name === "edit" && lastName === name;
    if (isRepeat && `${Object.keys(value)}` === `${Object.keys(lastValue)}`) this.queue.pop();
    this.queue.push(event);
    this.steered += 1;
    this.isRefused = false;
    root.dataset.state = "busy";
    // The old curves must not pass for those of another page, link or step.
    if (this.isLeaving()) root.toggleAttribute("data-stale", true);
    clearTimeout(this.typingTimer);
    if (delay) this.typingTimer = setTimeout(() => this.flush(), delay);
    else this.flush();
  },

  flush() {
    clearTimeout(this.typingTimer);
    this.typingTimer = 0;
    this.next();
  },

  /** @returns {boolean} */
  isLeaving() {
    return this.queue.some(([name]) => ["go", "open", "step"].includes(name));
  },

  /** @returns {boolean} */
  isBusy() {
    return !this.isRefused && (this.sent !== null || this.queue.length > 0 || this.isUnfinished);
  },

  next() {
    if (this.sent || this.typingTimer || !this.isBusy()) return;
    this.slowTimer = setTimeout(() => notices.showWorking(), SLOW_MS);
    const page = this.queue.findLast(([name]) => name === "go")?.[1] ?? this.page;
    this.sent = page === this.page ? this.queue.splice(0) : [];
    if (page === this.page) dash_clientside.set_props("events", { data: uploads.added(this.sent) });
    else dash_clientside.set_props("route", { data: page });
  },

  /**
   * A click right after typing must act on what was typed.
   * @param {(shown: Answer) => void} action
   */
  whenShown(action) {
    if (this.isBusy() && (this.queue.length || this.sent?.length)) this.waiting.push(action);
    else if (this.shown) action(this.shown);
  },

  /** @param {{ slug: string, title: string }} page */
  mounted({ slug, title }) {
    clearTimeout(this.slowTimer);
    Object.assign(this, { page: slug, sent: null, shown: null, waiting: [] });
    this.queue.push(["mounted", slug]);
    this.next();
    document.title = title;
    scrollTo(0, 0);
    graphs.forget();
    controls.forget();
    accessibility.watch();
  },

  /** @param {Answer} answer */
  received(answer) {
    clearTimeout(this.slowTimer);
    const isCurrent = !this.queue.length;
    this.sent = null;
    uploads.current = answer.texts.table;
    this.isUnfinished = answer.done < answer.total;
    if (answer.query) this.shown = answer;
    if (answer.query && !this.isLeaving()) address.writeSoon(isCurrent);
    root.toggleAttribute("data-stale", !answer.query || this.isLeaving());
    this.next();
    notices.show("");
    notices.showProgress();
    controls.show(answer, isCurrent);
    tables.fit();
    graphs.drawRestSoon();
    if (isCurrent) for (const action of this.waiting.splice(0)) this.shown && action(this.shown);
  },

  /**
   * Dash's `callback_resolved` hook, which alone hears of a request that failed.
   * @param {{ inputs: { id: Id }[] }} callback
   * @param {{ error?: unknown }} result
   */
  async resolved({ inputs }, { error }) {
    if (!error || !inputs.some(({ id }) => id === "events" || id === "route")) return;
    clearTimeout(this.slowTimer);
    const reply = error instanceof Response ? error : null;
    root.toggleAttribute("data-stale", true);
    if (!reply || WORTH_RETRYING.includes(reply.status)) {
      notices.show(
        `The server ${reply?.status === 503 ? "is busy" : "did not answer"}. Trying again…`,
      );
      const seconds = Number(reply?.headers.get("Retry-After")) || RETRY_SECONDS;
      await new Promise((resolve) => setTimeout(resolve, 1000 * seconds));
      this.queue.unshift(...(this.sent ?? []));
    } else {
      const isPlain = !reply.bodyUsed && reply.headers.get("Content-Type")?.includes("text/plain");
      const reason = isPlain ? await reply.clone().text() : "";
      notices.show(`The server refused this, with status ${reply.status}. ${reason}`);
      Object.assign(this, { isRefused: !this.sent?.length || !this.queue.length, waiting: [] });
      // The rest is dropped, or it would be refused for ever. The layout has changed already.
      this.queue.unshift(...(this.sent ?? []).filter(([name]) => ["go", "mounted"].includes(name)));
      notices.showProgress();
      if (this.isRefused) root.dataset.state = "ready";
    }
    this.sent = null;
    this.next();
  },

  /** @param {Texts} texts */
  changed(texts) {
    this.send(["set", texts]);
  },

  /** An `event_button`. A "jump" is a "set" that Back undoes. */
  clicked() {
    for (const { id } of dash.triggers()) {
      const [name, value] = JSON.parse(dash.props(id)?.value);
      if (name === "jump") address.jump(value);
      else this.send([name, value]);
      if (name === "scan") scrollTo(0, 0); // its panels are on top
    }
  },
};
dash_clientside.exchange = exchange;
