// The address and the browser's history. dcc.Location would add an entry for every move of a slider.

const ADDRESS_MS = 350; // Safari refuses more than 100 changes of address in 30 s
const LONGEST_QUERY = 16000;

const address = {
  timer: 0,

  /** @returns {string} */
  prefix: () => dash.props("constants")?.data.prefix,

  /** @param {{ pathname: string }} place */
  slugOf({ pathname }) {
    const slug = pathname.slice(this.prefix().length).replace(/\/+$/, "");
    return dash.props("constants")?.data.slugs.includes(slug) ? slug : "";
  },

  start() {
    addEventListener("popstate", () => this.open());
    document.addEventListener("click", (event) => {
      const link = event.target instanceof Element && event.target.closest("a.route");
      const isPlain = !(event.ctrlKey || event.metaKey || event.shiftKey);
      if (!(link instanceof HTMLAnchorElement && isPlain)) return;
      event.preventDefault();
      if (!link.search) return this.go(this.slugOf(link));
      history.pushState(null, "", link.href);
      this.open();
    });
    typesetting.start();
    this.open();
  },

  open() {
    clearTimeout(this.timer);
    this.timer = 0;
    exchange.queue.push(["go", this.slugOf(location)]);
    exchange.send(["open", location.search.slice(0, LONGEST_QUERY)]);
  },

  /**
   * To a link. A slug that is no page's is the main page's.
   * @param {string} slug
   * @param {string} search
   */
  visit(slug, search) {
    const page = this.slugOf({ pathname: this.prefix() + slug });
    history.pushState(null, "", this.prefix() + page + search);
    this.open();
  },

  /**
   * To a page, with the controls as they stand but for `texts`.
   * @param {string} slug
   * @param {Texts} texts
   */
  go(slug, texts = {}) {
    if (slug !== this.slugOf(location)) {
      history.pushState(null, "", this.prefix() + slug);
      exchange.queue.push(["go", slug]);
    }
    exchange.send(["set", texts]);
  },

  /**
   * Sets several controls at once, in a way that Back undoes.
   * @param {Texts} texts
   */
  jump(texts) {
    const now = dash.props("session")?.data.texts;
    const isNew = Object.entries(texts).some(([key, text]) => now[key] !== text);
    if (isNew) history.pushState(null, "", location.href);
    exchange.send(["set", texts]);
  },

  /**
   * After the plots, since it takes a few milliseconds, and less often during a drag.
   * @param {boolean} isCurrent
   */
  writeSoon(isCurrent) {
    if (this.timer && !isCurrent) return;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.write(), isCurrent ? 0 : ADDRESS_MS);
  },

  /** It names what is on the screen, even while something newer is being computed or is refused. */
  write() {
    this.timer = 0;
    const { shown, page } = exchange;
    if (shown && page === this.slugOf(location)) {
      history.replaceState(null, "", `${this.prefix()}${page}?${shown.query}`);
    }
  },
};
dash_clientside.address = address;
