// Keeps boxes, sliders and choices in step with the state. A box holds the exact text; its slider
// only points near it.
(() => {
  "use strict";
  const { uaa } = window;
  const TYPING_PAUSE_MS = 350;
  const values = {}; // what each widget was last known to hold, so that our own writes do not echo
  const slots = {}; // for each slot in use, its key and its slider's range
  const mounted = new Set();
  const pending = {}; // properties for components that do not exist yet
  let shown = { keys: [], errors: {} };
  let typeset = "";
  let typesettings = 0;
  let edited = null; // the box whose text has not counted yet
  let typingTimer;

  const controlOf = (key) => Object.keys(slots).find((slot) => slots[slot].key === key) ?? key;
  const rangeOf = (control) => slots[control] ?? uaa.config.controls[control];

  // Good enough to place a handle. The server's reading is the one that counts.
  uaa.roughly = (text = "") => {
    const plain = text.replace(/\s/g, "").replace(/[−–]/g, "-").replace(/,/g, ".");
    const [top, bottom = 1] = plain.split("/");
    return top ? top / bottom : NaN;
  };

  function put(id, value) {
    if (values[id] === value) return;
    values[id] = value;
    update(id, { value });
  }

  const exists = (id) => uaa.element(id === "typeset" ? id : `label-${id.split("-")[1]}`);
  function update(id, props) {
    if (exists(id)) uaa.setProps(id, props);
    else Object.assign((pending[id] ??= {}), props);
  }

  function mount(control) {
    if (mounted.has(control)) return;
    mounted.add(control);
    const prepared = (component) => {
      if (!component?.props) return component;
      const { id, children } = component.props;
      const inner = Array.isArray(children) ? { children: children.map(prepared) } : {};
      const props = { ...component.props, ...inner, ...pending[id] };
      delete pending[id];
      return { ...component, props };
    };
    uaa.setProps(`field-${control}`, {
      children: uaa.config.controls[control].children.map(prepared),
    });
  }

  function fitSlot(slot, value) {
    const { low, high } = slots[slot];
    const size = Math.abs(value);
    if (value >= low && value <= high && (size >= high / 50 || !size)) return;
    const top = 10 ** Math.ceil(Math.log10(1.5 * (size || 1)));
    const range = { low: value > 0 ? 0 : -top, high: top, step: top / 500 };
    Object.assign(slots[slot], range);
    const marks = Object.fromEntries(
      [range.low, top].map((mark) => [mark, `${+mark.toPrecision(1)}`]),
    );
    update(`slider-${slot}`, { min: range.low, max: top, step: range.step, marks });
  }

  function placeHandle(control, text) {
    const value = uaa.roughly(text);
    if (!Number.isFinite(value)) return;
    if (control in slots) fitSlot(control, value);
    const { low, high, step } = rangeOf(control);
    const within = Math.min(Math.max(value, low), high);
    put(`slider-${control}`, step ? within : Math.log10(within));
  }

  const textAt = (control, position) =>
    `${rangeOf(control).step ? +position.toPrecision(10) : +(10 ** position).toPrecision(3)}`;

  function write(changes) {
    for (const [key, text] of Object.entries(changes)) {
      const control = controlOf(key);
      const kind = uaa.config.controls[control]?.kind;
      if (kind === "choice") put(`choice-${control}`, text);
      else if (kind && values[`box-${control}`] !== text) {
        put(`box-${control}`, text);
        if (kind !== "text" && !(control in dragged)) placeHandle(control, text);
      }
    }
  }

  let dragged = {};
  function changed(triggered) {
    const changes = {};
    for (const { prop_id: property, value } of triggered) {
      const id = property.replace(/\.value$/, "");
      if (!(id in values) || values[id] === value || value === undefined) continue;
      values[id] = value;
      const [widget, control] = id.split("-");
      const key = slots[control]?.key ?? control;
      if (widget === "slider") {
        dragged[control] = true;
        changes[key] = textAt(control, value);
      } else {
        const brings = uaa.config.controls[control].brings[value];
        Object.assign(changes, brings, Object.keys(brings).length && { zoom: "" }, {
          [key]: value,
        });
      }
      uaa.presentation.stopPlaying();
    }
    uaa.set(changes);
    dragged = {};
  }

  // A box counts after a pause in typing, and at once on Enter or on leaving it.
  function typed({ target, type, key }) {
    if (!target.id.startsWith("box-") || (type === "keydown" && key !== "Enter")) return;
    clearTimeout(typingTimer);
    if (type === "input") {
      edited = target;
      typingTimer = setTimeout(typed, TYPING_PAUSE_MS, { target });
      return;
    }
    if (edited !== target) return;
    edited = null;
    const control = target.id.replace("box-", "");
    values[target.id] = target.value;
    if (uaa.config.controls[control].kind !== "text") placeHandle(control, target.value);
    uaa.presentation.stopPlaying();
    uaa.set({ [slots[control]?.key ?? control]: target.value });
  }

  function assignSlots(keys, labels) {
    const names = keys.filter((key) => key.startsWith(uaa.config.formulaPrefix));
    const all = Object.keys(uaa.config.controls).filter(
      (c) => uaa.config.controls[c].kind === "slot",
    );
    all.forEach((slot, index) => {
      const key = names[index];
      if (slots[slot]?.key === key) return;
      delete values[`box-${slot}`];
      if (!key) return delete slots[slot];
      slots[slot] = { key };
      update(`label-${slot}`, {
        children: labels[key] ?? key.slice(uaa.config.formulaPrefix.length),
      });
    });
  }

  // Dash offers no way to set these attributes. They are set again as each control arrives.
  function decorate() {
    for (const id of Object.keys(pending).filter(exists)) {
      uaa.setProps(id, pending[id]);
      delete pending[id];
    }
    for (const control of mounted) {
      const key = slots[control]?.key ?? control;
      const [message, text] = [uaa.element(`message-${control}`), shown.errors[key] ?? ""];
      if (message && message.textContent !== text) message.textContent = text;
      const box = uaa.element(`box-${control}`);
      box?.setAttribute("aria-invalid", Boolean(text));
      box?.setAttribute("aria-describedby", `message-${control}`);
      // Dash wraps real radio buttons in the roles of a list box, which hides them from readers.
      for (const wrapper of uaa
        .element(`field-${control}`)
        .querySelectorAll(".choice, .choice label")) {
        for (const name of ["role", "aria-selected"]) wrapper.removeAttribute(name);
      }
      const handle = uaa.element(`field-${control}`).querySelector("[role=slider]");
      handle?.setAttribute("aria-labelledby", `label-${control}`);
      handle?.setAttribute("aria-valuetext", uaa.text(key));
    }
  }

  function reveal() {
    const { keys, errors } = shown;
    const more = uaa.element("more");
    if (Object.keys(errors).some((key) => more.contains(uaa.element(`field-${key}`))))
      more.open = true;
    for (const control of Object.keys(uaa.config.controls)) {
      const field = uaa.element(`field-${control}`);
      field.hidden = !keys.includes(control in slots ? "f" : control);
      if (!field.hidden && (more.open || !more.contains(field))) mount(control);
    }
    more.hidden = !more.querySelector(".field:not([hidden])");
    decorate();
  }

  function show({ texts, errors, tex, labels = {} }) {
    const keys = Object.keys(texts);
    // A formula with a typo has no parameters, and their sliders should not flicker away.
    if (!errors.f || keys.some((key) => key.startsWith(uaa.config.formulaPrefix)))
      assignSlots(keys, labels);
    write(Object.fromEntries(keys.map((key) => [key, uaa.text(key)])));
    if (tex && tex !== typeset) update("typeset", uaa.typeset(`$$${(typeset = tex)}$$`));
    shown = { keys, errors };
    reveal();
  }

  // MathJax is large, so it is fetched only when there is something to typeset.
  uaa.typeset = (markdown) => {
    const children = markdown.replace(/\$\$(.+?)\$\$/g, (_, tex) => `\n\n$$\n${tex}\n$$\n\n`);
    // A Markdown that MathJax has rewritten ignores new text, so each text gets a new one.
    const props = { id: `markdown-${++typesettings}`, children, mathjax: true };
    return { children: { namespace: "dash_core_components", type: "Markdown", props } };
  };

  function start() {
    for (const type of ["input", "keydown", "focusout"])
      uaa.element("rail").addEventListener(type, typed);
    uaa.element("more").addEventListener("toggle", reveal);
    new MutationObserver(decorate).observe(uaa.element("rail"), {
      childList: true,
      subtree: true,
      attributeFilter: ["aria-selected"],
    });
  }

  uaa.controls = { start, write, changed, show };
  uaa.actions.preset = (button) => {
    uaa.presentation.stopPlaying();
    uaa.set(uaa.config.presets[button.dataset.index]);
  };
})();
