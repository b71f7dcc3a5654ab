// Wires the modules to each other and to Dash, and starts Dash.
/** @import { Actions } from "./types.js" */
import * as controls from "./controls.js";
import { element, libraries } from "./dom.js";
import { follow, openAddress } from "./navigation.js";
import * as panels from "./panels.js";
import * as playing from "./playing.js";
import * as plots from "./plots.js";
import * as pointing from "./pointing.js";
import * as presentation from "./presentation.js";
import * as share from "./share.js";
import * as status from "./status.js";
import * as tables from "./tables.js";
import * as theme from "./theme.js";

/** @type {Actions} */
const actions = Object.assign(
  { help: () => /** @type {HTMLDialogElement} */ (element("help")).showModal() },
  ...[controls, panels, playing, pointing, presentation, share, theme].map((each) => each.actions),
);
let hasStarted = false;

/** @param {MouseEvent} event */
function clicked(event) {
  if (!(event.target instanceof Element)) return;
  const link = event.target.closest("a[data-page]");
  if (link instanceof HTMLAnchorElement && !(event.ctrlKey || event.metaKey || event.shiftKey)) {
    event.preventDefault();
    follow(link);
  }
  const button = event.target.closest("button[data-action]");
  if (button instanceof HTMLElement) actions[button.dataset.action ?? ""](button);
}

// Dash calls this once its layout is in the document.
function start() {
  if (hasStarted) return;
  hasStarted = true;
  // They hear of an answer in this order: words, then panels, then what is painted in them.
  for (const each of [status, panels, tables, plots, controls, playing, presentation, share]) {
    each.start();
  }
  document.addEventListener("click", clicked);
  addEventListener("popstate", openAddress);
  openAddress();
}

export function startDash() {
  libraries.dash_clientside ??= {};
  libraries.dash_clientside.uaa = {
    start,
    changed() {
      /** @type {{ prop_id: string }[]} */
      const triggered = libraries.dash_clientside.callback_context.triggered;
      controls.changed(triggered.map((each) => each.prop_id.replace(/\.value$/, "")));
    },
  };
  new libraries.DashRenderer();
}
