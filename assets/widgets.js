// The rail's Dash components. Each control is mounted when first needed, and a property is sent
// only when it changes, since every update makes Dash visit every component.
/** @import { Component } from "./types.js" */
import { config, element, setProps } from "./dom.js";

/** @type {Record<string, Record<string, unknown>>} What each component holds, or is to hold. */
const known = {};
/** @type {Set<string>} Those whose properties have to wait until they exist. */
const waiting = new Set();
/** @type {Set<string>} */
export const mounted = new Set();

/** @param {string} id */
const exists = (id) => document.getElementById(id.replace(/^(box|slider|choice)-/, "label-"));

/**
 * @param {string} id
 * @param {string} name
 */
export const held = (id, name) => known[id]?.[name];

/**
 * For what the user has done to a component, so that it is not sent back.
 * @param {string} id
 * @param {Record<string, unknown>} props
 */
export function note(id, props) {
  known[id] = { ...known[id], ...props };
}

/**
 * @param {string} id
 * @param {Record<string, unknown>} props
 */
export function update(id, props) {
  if (Object.entries(props).every(([name, value]) => held(id, name) === value)) return;
  note(id, props);
  if (exists(id)) setProps(id, props);
  else waiting.add(id);
}

export function sendWaiting() {
  for (const id of [...waiting].filter(exists)) {
    waiting.delete(id);
    setProps(id, known[id]);
  }
}

/**
 * @param {Component} component
 * @returns {Component}
 */
function withKnownProps(component) {
  if (!component?.props) return component;
  const { id, children } = component.props;
  const inner = Array.isArray(children) ? { children: children.map(withKnownProps) } : {};
  waiting.delete(id);
  return { ...component, props: { ...component.props, ...inner, ...known[id] } };
}

/**
 * @param {string} control
 * @param {boolean} isShown
 * @param {boolean} isNeeded False while it is folded away.
 */
export function reveal(control, isShown, isNeeded) {
  const id = `field-${control}`;
  if (isShown && isNeeded && !mounted.has(control)) {
    mounted.add(control);
    update(id, { hidden: false, children: config.controls[control].children.map(withKnownProps) });
  } else if (isShown || id in known) update(id, { hidden: !isShown });
}

/**
 * Dash has no properties for these attributes, so this relies on its markup.
 * @param {string} control
 * @param {string} text
 * @param {boolean} isInvalid
 */
export function describeForReaders(control, text, isInvalid) {
  const field = element(`field-${control}`);
  const box = field.querySelector("input[type=text]");
  box?.setAttribute("aria-invalid", `${isInvalid}`);
  box?.setAttribute("aria-describedby", `message-${control}`);
  // Dash wraps real radio buttons in the roles of a list box, which hides them from readers.
  for (const wrapper of field.querySelectorAll(".choice, .choice label")) {
    for (const name of ["role", "aria-selected"]) wrapper.removeAttribute(name);
  }
  const handle = field.querySelector("[role=slider]");
  handle?.setAttribute("aria-labelledby", `label-${control}`);
  handle?.setAttribute("aria-valuetext", text);
}
