// Light or dark: the system's, until the user chooses.
/** @import { Actions } from "./types.js" */
import { root, showPressed } from "./dom.js";
import { repaint } from "./plots.js";

/**
 * Storage is refused in some embedded pages.
 * @param {string} [theme]
 */
function remembered(theme) {
  try {
    if (theme) localStorage.setItem("uaa-theme", theme);
    return localStorage.getItem("uaa-theme");
  } catch {
    return theme;
  }
}

/** @param {string} theme */
function apply(theme) {
  root.dataset.theme = theme;
  showPressed("theme", theme === "dark");
}

apply(remembered() ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light"));

/** @type {Actions} */
export const actions = {
  theme() {
    const other = root.dataset.theme === "dark" ? "light" : "dark";
    remembered(other);
    apply(other);
    repaint();
  },
};
