// The rail's boxes, sliders and choices. Only the server reads numbers from what is typed.

const TYPING_PAUSE_MS = 350;
const SWEEP = { from: 0.6, to: 1.4, seconds: 8, pauseMs: 30 }; // about the value that ▶ passes

const controls = {
  /** @type {Map<string, unknown>} The value that each was last given, or last reported. */
  held: new Map(),
  /** @type {string | null} The key that ▶ is sweeping. */
  playing: null,

  forget() {
    this.held.clear();
  },

  /**
   * The controls that the user has changed. Dash reports our own changes too.
   * @returns {{ id: Record<string, string>, value: any }[]}
   */
  changes() {
    return dash.triggers().filter(({ id, property, value }) => {
      const name = `${id.type} ${id.key}`;
      return property === "value" && this.held.get(name) !== value && this.held.set(name, value);
    });
  },

  /**
   * @param {string} type
   * @param {string} key
   * @param {Props} props
   */
  write(type, key, { value, ...others }) {
    // What was held may be behind a key that has only just been pressed, which must not be undone.
    const isNew = this.held.get(`${type} ${key}`) !== value;
    this.held.set(`${type} ${key}`, value);
    dash.update({ type, key }, isNew ? { value, ...others } : others);
  },

  /**
   * @param {string} key
   * @param {number} position
   */
  textAt(key, position) {
    const isLog = dash.props({ type: "slider", key })?.className === "log";
    return `${isLog ? +(10 ** position).toPrecision(3) : +position.toPrecision(10)}`;
  },

  moved() {
    for (const { id } of dash.triggers()) this.readSlider(id.key);
  },

  /** @param {string} key */
  readSlider(key) {
    const [name, position] = [`slider ${key}`, dash.props({ type: "slider", key })?.value];
    if (position === undefined || this.held.get(name) === position) return;
    this.held.set(name, position);
    const text = this.textAt(key, position);
    exchange.send(["edit", { [key]: text }]);
    setTimeout(() => this.write("box", key, { value: text })); // after the request has left
  },

  chosen() {
    for (const { id, value } of this.changes()) exchange.send(["edit", { [id.key]: value }]);
  },

  /** The folded controls are sent only when they are first wanted. */
  unfold() {
    if (!dash.props("session")?.data.is_unfolded) exchange.send(["unfold", true]);
  },

  /** A box counts after a pause in typing, and at once on Enter or on leaving it. */
  typed() {
    for (const { id, value } of this.changes()) {
      exchange.send(["edit", { [id.key]: value }], TYPING_PAUSE_MS);
    }
    if (dash.triggers().some(({ property }) => property !== "value")) exchange.flush();
  },

  /**
   * @param {Answer} answer
   * @param {boolean} isCurrent Whether the user has done nothing since it was asked for.
   */
  show({ controls: wanted, errors }, isCurrent) {
    for (const name of this.held.keys()) {
      const [type, key] = name.split(" ");
      if (!dash.props({ type, key })) this.held.delete(name);
    }
    for (const [key, { text, slider }] of Object.entries(wanted)) {
      dash.update({ type: "message", key }, { children: errors[key] ?? null });
      if (key in errors) {
        document.getElementById(`field-${key}`)?.closest("details")?.setAttribute("open", "");
      }
      for (const type of ["box", "choice"]) {
        // One that is new came with its text, and may have been typed in already.
        if (!this.held.has(`${type} ${key}`)) this.held.set(`${type} ${key}`, text);
        else if (isCurrent) this.write(type, key, { value: text });
      }
      if (!isCurrent) continue;
      const position = this.held.get(`slider ${key}`) ?? dash.props({ type: "slider", key })?.value;
      // A slider that made this text stays as it is, or its track would move under the pointer.
      if (slider && !(key in errors) && position !== undefined) {
        this.write(
          "slider",
          key,
          this.textAt(key, position) === text ? { value: position } : slider,
        );
      }
    }
  },

  /** Sweeps a parameter through the value at which the turning points meet. */
  play() {
    for (const { id } of dash.triggers()) {
      const meeting = exchange.shown?.play_through ?? 0;
      const highest = +this.textAt(id.key, dash.props({ type: "slider", key: id.key })?.max);
      if (this.playing) this.playing = null;
      else if (meeting > 0 && meeting * SWEEP.from < highest) this.sweep(id.key, meeting, highest);
      else notices.show(`The slider stops at ${highest}, so lower k to sweep through it.`);
    }
  },

  /**
   * It ends early if the user does anything else.
   * @param {string} key
   * @param {number} meeting
   * @param {number} highest
   */
  async sweep(key, meeting, highest) {
    const began = performance.now();
    this.playing = key;
    dash.update({ type: "play", key }, { "aria-pressed": "true" });
    for (let share = 0, count = exchange.steered; share < 1 && this.playing; ) {
      await new Promise((resolve) => setTimeout(resolve, SWEEP.pauseMs));
      if (exchange.steered !== count) break;
      if (exchange.isBusy()) continue;
      share = Math.min((performance.now() - began) / 1000 / SWEEP.seconds, 1);
      // Cubed about the middle, to linger where the turning points meet and move fastest.
      const ratio = (SWEEP.from + SWEEP.to + (SWEEP.to - SWEEP.from) * (2 * share - 1) ** 3) / 2;
      exchange.send(["set", { [key]: `${+Math.min(meeting * ratio, highest).toPrecision(4)}` }]);
      count = exchange.steered;
    }
    this.playing = null;
    dash.update({ type: "play", key }, { "aria-pressed": "false" });
  },
};
dash_clientside.controls = controls;

// Dash calls `moved` a frame after the press, and the server could be working by then.
addEventListener("pointerdown", ({ target }) => {
  const field = target instanceof Element && target.closest(".log, .linear")?.closest(".field");
  if (field) controls.readSlider(field.id.replace("field-", ""));
});
