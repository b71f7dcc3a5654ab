// Tables that are chosen, dropped or pasted. They stay here, and go with each request that needs
// them. Their bytes are sent as they are, since the server knows the encodings.

const LONGEST_NAME = 80;
const PASTING_PAUSE_MS = 350;

const uploads = {
  /** @type {Map<string, string>} Base64, by a name that ends in a digest; the oldest first. */
  held: new Map(),
  /** @type {string | undefined} The table of the last answer. */
  current: undefined,

  /** @returns {{ bytes: number, pages: string[] }} */
  limits: () => dash.props("constants")?.data.uploads,

  choose() {
    if (dash.triggers().length) findAll("#choose-table")[0].click();
  },

  pasted() {
    for (const { value } of dash.triggers()) {
      if (value.trim()) this.take("Pasted rows", new TextEncoder().encode(value), PASTING_PAUSE_MS);
    }
  },

  /** @param {File | undefined} file */
  async read(file) {
    if (!file) return;
    try {
      if (/\.json$/i.test(file.name)) return await this.reopen(file);
      if (!this.limits().pages.includes(exchange.page ?? "")) {
        return notices.show("This page takes no table. Drop it on the Explorer or on Wells.");
      }
      if (file.size > this.limits().bytes) return this.refuse(file.name, false);
      const bytes = new Uint8Array(await file.arrayBuffer());
      dash.update({ type: "pasted", key: "table" }, { value: "" });
      this.take(file.name, bytes);
    } catch {
      notices.show(`“${file.name}” cannot be read, as a table or as a JSON download of ours.`);
    }
  },

  /**
   * A JSON export opens as a link would, with its tables.
   * @param {File} file
   */
  async reopen(file) {
    const bytes = new Uint8Array(await file.arrayBuffer());
    const encoding = { 255: "utf-16le", 254: "utf-16be" }[bytes[0]] ?? "utf-8";
    const { kind, format, study, link, curves, files } = JSON.parse(
      new TextDecoder(encoding).decode(bytes),
    );
    if (kind !== "uaa-export" || format !== 1) throw new TypeError("not an export");
    if (!files) {
      const { pathname, search } = new URL(link);
      return address.visit(pathname.split("/").at(-1) ?? "", search);
    }
    /** @type {Texts} */
    const keys = {};
    for (const [name, text] of Object.entries(files)) {
      const plain = name.replace(/^.*[/\\]| #[0-9a-f]{8}$/g, "");
      const key = this.hold(plain, new TextEncoder().encode(text), Object.values(keys));
      if (!key) return;
      keys[name] = key;
    }
    /** @type {[string, string][][]} */
    const [current, ...pins] = curves.map((/** @type {Props} */ { parameters }) =>
      Object.entries(parameters).map(([key, text]) => [key, key === "table" ? keys[text] : text]),
    );
    const query = new URLSearchParams(current);
    for (const pin of pins) query.append("pin", pin.map((pair) => pair.join(":")).join(";"));
    address.visit(study === "levels" ? "wells" : study, `?${query}`);
  },

  /**
   * @param {string} name
   * @param {Uint8Array} bytes
   */
  take(name, bytes, delay = 0) {
    const key = this.hold(name, bytes);
    if (key) exchange.send(["edit", { table: key }], delay);
  },

  /**
   * Returns its key, or says why it cannot be held. Older tables make room, unless they are pinned.
   * @param {string} title
   * @param {Uint8Array} bytes
   * @param {string[]} needed The keys of others that must stay.
   * @returns {string | void}
   */
  hold(title, bytes, needed = []) {
    if (bytes.length > this.limits().bytes) return this.refuse(title, false);
    // A semicolon would end the name in a pin's link.
    const plain = [...title.trim().replace(/[;\p{Cc}\p{Cs}]/gu, "_")].slice(0, LONGEST_NAME);
    const key = `${plain.join("") || "Table"} #${this.digest(bytes)}`;
    const text = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
    const pinned = JSON.stringify([dash.props("session")?.data.pins, needed]);
    const kept = new Map([...this.held].filter(([name]) => name !== key)).set(key, text);
    const isOver = () => [...kept.values()].join("").length > (this.limits().bytes * 4) / 3;
    for (const name of this.held.keys()) {
      if (name !== key && !this.isNamed(name, pinned) && isOver()) kept.delete(name);
    }
    if (isOver()) return this.refuse(title, true);
    this.held = kept;
    return key;
  },

  /**
   * @param {string} name
   * @param {boolean} isForPins
   */
  refuse(name, isForPins) {
    const most = `A page takes tables of up to 2,000 rows and ${this.limits().bytes / 1000} kB`;
    notices.show(
      isForPins
        ? `“${name}” was not loaded. ${most} together, so unpin one first.`
        : `“${name}” is too large, and was not loaded. ${most}: thin it out, or use the uaa command.`,
    );
  },

  /**
   * FNV-1a: a page on plain HTTP is denied SHA, and this only tells one's own files apart.
   * @param {Uint8Array} bytes
   */
  digest(bytes) {
    const hash = bytes.reduce((sum, byte) => Math.imul(sum ^ byte, 0x01000193), 0x811c9dc5);
    return (hash >>> 0).toString(16).padStart(8, "0");
  },

  /**
   * By its digest, which neither JSON nor a link respells.
   * @param {string} name
   * @param {string} text
   */
  isNamed: (name, text) => text.includes(name.slice(-8)),

  /**
   * Those that a link, or some JSON, names. Null if there are none.
   * @param {string} text
   * @returns {Texts | null}
   */
  namedIn(text) {
    const named = [...this.held].filter(([name]) => this.isNamed(name, text));
    return named.length ? Object.fromEntries(named) : null;
  },

  /**
   * The events, followed by the tables that they may need. A slider needs only those in view.
   * @param {UserEvent[]} events
   * @returns {UserEvent[]}
   */
  added(events) {
    if (!this.held.size) return events;
    const session = dash.props("session")?.data;
    const keepsTables = events.every(
      ([name, value]) =>
        ["edit", "set"].includes(name) && !Object.entries(value).flat().includes("table"),
    );
    const state = keepsTables ? [this.current, session.pins[session.page]] : [session, events];
    const tables = this.namedIn(JSON.stringify(state));
    return tables ? [...events, ["tables", tables]] : events;
  },
};
dash_clientside.uploads = uploads;

addEventListener("change", ({ target }) => {
  if (!(target instanceof HTMLInputElement && target.id === "choose-table")) return;
  uploads.read(target.files?.[0]);
  target.value = ""; // or the same file, once mended, could not be chosen again
});

for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
  addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    root.toggleAttribute("data-dropping", type === "dragover");
    if (type === "drop") uploads.read(event.dataTransfer.files[0]);
  });
}
