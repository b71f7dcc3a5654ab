// The header's own buttons: Pin, Export, Help, and Dark, which is the system's until it is pressed.

const header = {
  pin() {
    exchange.whenShown(({ pinnable }) => exchange.send(["pin", pinnable]));
  },

  closeMenu() {
    const [menu] = findAll("#export[open]");
    if (menu?.contains(document.activeElement)) findAll("summary", menu)[0].focus();
    menu?.removeAttribute("open");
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

// The Export menu closes on a choice, on a click elsewhere, and on Escape.
addEventListener("click", ({ target }) => {
  if (!(target instanceof Element && target.closest("#export summary"))) header.closeMenu();
});
addEventListener("keydown", ({ key }) => key === "Escape" && header.closeMenu());

// Before Dash has drawn anything, so that a dark page does not flash.
root.dataset.theme =
  header.remembered() ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");
