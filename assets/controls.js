// Keeps the rail's boxes, sliders and choices in step with the state.
/** @import { Actions, Answer, Texts } from "./types.js" */
import { set } from "./conversation.js";
import { config, element, libraries, setProps } from "./dom.js";
import { jump } from "./navigation.js";
import { firstPlot } from "./plots.js";
import { forgetTrack, placeHandle, textAt } from "./sliders.js";
import { announce, on, page, state } from "./state.js";
import { rememberSuited, suitedTo } from "./suited.js";
import { typeset } from "./typesetting.js";
import * as widgets from "./widgets.js";

const TYPING_PAUSE_MS = 350;
const CONTROLS = Object.keys(config.controls);
const SLOTS = CONTROLS.filter((control) => config.controls[control].kind === "slot");

/** @type {Texts} The key of the formula's parameter that each slot in use holds. */
const slotKeys = {};
/** @type {Texts} */
const typesetMarkdown = {};
/** @type {Pick<Answer, "texts" | "errors">} */
let latest = { texts: {}, errors: {} };
/** @type {HTMLInputElement | null} The box whose text has not counted yet. */
let edited = null;
let typingTimer = 0;

/** @param {string} key */
const controlOf = (key) => SLOTS.find((slot) => slotKeys[slot] === key) ?? key;
/** @param {string} control */
const keyOf = (control) => slotKeys[control] ?? control;
/** @param {string} key */
const isFormula = (key) => config.controls[key]?.kind === "formula";

/** @param {Texts} changes */
function write(changes) {
  for (const [key, text] of Object.entries(changes)) {
    const control = controlOf(key);
    const kind = config.controls[control]?.kind;
    if (kind === "choice") widgets.update(`choice-${control}`, { value: text });
    else if (kind && widgets.held(`box-${control}`, "value") !== text) {
      widgets.update(`box-${control}`, { value: text });
      placeHandle(control, text);
    }
  }
}

/** @param {string[]} ids The choices and sliders that may have moved. */
export function changed(ids) {
  /** @type {Texts} */
  const changes = {};
  for (const id of ids) {
    const value = libraries.dash_component_api.getLayout(id)?.props.value;
    const before = widgets.held(id, "value");
    if (before === undefined || value === undefined || before === value) continue;
    widgets.note(id, { value });
    const [widget, control] = id.split("-");
    if (widget === "slider") {
      changes[keyOf(control)] = textAt(control, value);
      widgets.update(`box-${control}`, { value: textAt(control, value) }); // the handle stays put
    } else {
      Object.assign(changes, suitedTo(control, value), { [control]: value });
    }
    announce("steered");
  }
  set(changes);
}

/**
 * Dash reports a slider only some frames after it has moved, and the server could be working.
 * @param {Event} event
 */
function touched({ target }) {
  const slider = target instanceof Element && target.closest("[id^=slider-]");
  if (slider) changed([slider.id]);
}

/** @param {HTMLInputElement} box */
function commit(box) {
  if (edited !== box) return;
  clearTimeout(typingTimer);
  edited = null;
  const control = box.id.replace("box-", "");
  widgets.note(box.id, { value: box.value });
  placeHandle(control, box.value);
  announce("steered");
  const isNew = isFormula(control) && state.texts[control] !== box.value;
  set({ [keyOf(control)]: box.value, ...(isNew && { [config.refit]: "yes" }) });
}

/**
 * A box counts after a pause in typing, and at once on Enter or on leaving it.
 * @param {Event} event
 */
function typed(event) {
  const box = event.target;
  if (!(box instanceof HTMLInputElement && box.id.startsWith("box-"))) return;
  if (event.type === "input") {
    edited = box;
    clearTimeout(typingTimer);
    typingTimer = setTimeout(commit, TYPING_PAUSE_MS, box);
  } else if (!(event instanceof KeyboardEvent) || event.key === "Enter") commit(box);
}

/** @param {Answer} answer */
function assignSlots({ texts, errors, labels = {} }) {
  const keys = Object.keys(texts).filter((key) => key.startsWith(config.formulaPrefix));
  // A formula with a typo has no parameters, and their sliders should not flicker away.
  if (!keys.length && Object.keys(errors).some(isFormula)) return;
  for (const [index, slot] of SLOTS.entries()) {
    const key = keys[index];
    if (slotKeys[slot] === key) continue;
    widgets.note(`box-${slot}`, { value: undefined });
    forgetTrack(slot);
    delete slotKeys[slot];
    if (!key) continue;
    slotKeys[slot] = key;
    const label = labels[key] ?? key.slice(config.formulaPrefix.length);
    widgets.update(`label-${slot}`, { children: label });
  }
}

function decorate() {
  widgets.sendWaiting();
  for (const control of widgets.mounted) {
    const key = keyOf(control);
    widgets.describeForReaders(control, state.texts[key], key in latest.errors);
  }
}

function reveal() {
  const more = /** @type {HTMLDetailsElement} */ (element("more"));
  const hasFormula = Object.keys(latest.texts).some(isFormula);
  /** @param {string} control */
  const applies = (control) => (control in slotKeys ? hasFormula : control in latest.texts);
  const folded = CONTROLS.filter((control) => config.controls[control].folded && applies(control));
  if (folded.some((control) => control in latest.errors)) more.open = true;
  widgets.update("more", { hidden: !folded.length });
  for (const control of CONTROLS) {
    const message = latest.errors[keyOf(control)] ?? "";
    if (message || widgets.held(`message-${control}`, "children")) {
      widgets.update(`message-${control}`, { children: message });
    }
    widgets.reveal(control, applies(control), more.open || !folded.includes(control));
  }
  decorate();
}

/** @param {Answer} answer */
function show(answer) {
  assignSlots(answer);
  write(Object.fromEntries(Object.keys(answer.texts).map((key) => [key, state.texts[key]])));
  const formulas = Object.entries(answer.tex ?? {}).map(([key, tex]) => [key, `$$${tex}$$`]);
  for (const [key, markdown] of [...formulas, ...Object.entries(answer.about ?? {})]) {
    if ((typesetMarkdown[key] ?? "") === markdown) continue;
    typesetMarkdown[key] = markdown;
    typeset(`typeset-${key}`, markdown);
  }
  latest = answer;
  reveal();
}

export function start() {
  const rail = element("rail");
  for (const type of ["input", "keydown", "focusout"]) rail.addEventListener(type, typed);
  for (const type of ["pointerdown", "pointermove", "keydown"]) addEventListener(type, touched);
  element("more").addEventListener("toggle", reveal);
  const watched = { childList: true, subtree: true, attributeFilter: ["aria-selected"] };
  new MutationObserver(decorate).observe(rail, watched);
  on("texts", write);
  on("answer", rememberSuited);
  on("page", () => setProps("presets", { children: page().presetButtons }));
  on("answer", (answer) => firstPlot().then(() => show(answer)));
}

/** @type {Actions} */
export const actions = {
  preset: (button) => jump(page().presets[Number(button.dataset.index)]),
  advice: (button) => jump(JSON.parse(button.dataset.texts ?? "{}")),
};
