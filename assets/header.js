// The header's own buttons: Pin, Help, and light or dark, which is the system's until it is pressed.

const header = {
  pin() {
    exchange.whenShown(({ pinnable }) => exchange.send(["pin", pinnable]));
  },

  help() {
    document.querySelector("dialog")?.showModal();
  },

  /** @param {number | null} clicks */
  theme(clicks) {
    if (clicks) {
      root.dataset.theme = root.dataset.theme === "dark" ? "light" : "dark";
      this.remembered(root.dataset.theme);
      graphs.redraw();
    }
    return `${root.dataset.theme === "dark"}`;
  },

  /**
   * Storage is refused in some embedded pages.
   * @param {string} [theme]
   */
  remembered(theme) {
    try {
      if (theme) localStorage.setItem("uaa-theme", theme);
      return localStorage.getItem("uaa-theme");
    } catch {
      return null;
    }
  },
};
dash_clientside.header = header;

// Before Dash has drawn anything, so that a dark page does not flash.
root.dataset.theme =
  header.remembered() ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");
