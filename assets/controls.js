// Keeps boxes, sliders and choices in step with the state. A box holds the exact text; its slider
// only points near it.
(() => {
  "use strict";
  const uaa = (window.uaa ??= {});
  const values = {}; // what each widget was last known to hold, so that our own writes do not echo
  const slots = {}; // for each slot in use, its key and its slider's range
  let typeset = "";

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
    uaa.setProps(id, { value });
  }

  function fitSlot(slot, value) {
    const { low, high } = slots[slot];
    const size = Math.abs(value);
    if (value >= low && value <= high && (size >= high / 50 || !size)) return;
    const top = 10 ** Math.ceil(Math.log10(1.5 * (size || 1)));
    const range = { low: value > 0 ? 0 : -top, high: top, step: top / 500 };
    Object.assign(slots[slot], range);
    const marks = Object.fromEntries([range.low, top].map((mark) => [mark, `${+mark.toPrecision(1)}`]));
    uaa.setProps(`slider-${slot}`, { min: range.low, max: top, step: range.step, marks });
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
      if (!(id in values) || values[id] === value) continue;
      values[id] = value;
      const [widget, control] = id.split("-");
      const key = slots[control]?.key ?? control;
      if (widget === "slider") {
        dragged[control] = true;
        changes[key] = textAt(control, value);
      } else if (widget === "box") {
        changes[key] = value ?? "";
        if (uaa.config.controls[control].kind !== "text") placeHandle(control, changes[key]);
      } else {
        const brings = uaa.config.controls[control].brings[value];
        Object.assign(changes, brings, Object.keys(brings).length && { zoom: "" }, { [key]: value });
      }
      uaa.presentation.stopPlaying();
    }
    uaa.set(changes);
    dragged = {};
  }

  function assignSlots(keys) {
    const names = keys.filter((key) => key.startsWith(uaa.config.formulaPrefix));
    const all = Object.keys(uaa.config.controls).filter((c) => uaa.config.controls[c].kind === "slot");
    all.forEach((slot, index) => {
      const key = names[index];
      if (slots[slot]?.key === key) return;
      delete values[`box-${slot}`];
      if (!key) return delete slots[slot];
      slots[slot] = { key };
      uaa.element(`label-${slot}`).textContent = key.slice(uaa.config.formulaPrefix.length);
    });
  }

  // Dash offers no way to name a slider's handle, or to say what its position means.
  function describe(control, key) {
    const handle = uaa.element(`field-${control}`).querySelector("[role=slider]");
    handle?.setAttribute("aria-labelledby", `label-${control}`);
    handle?.setAttribute("aria-valuetext", uaa.text(key));
    return handle;
  }

  function show(keys, errors, tex) {
    // A formula with a typo has no parameters, and their sliders should not flicker away.
    if (!errors.f || keys.some((key) => key.startsWith(uaa.config.formulaPrefix))) assignSlots(keys);
    write(Object.fromEntries(keys.map((key) => [key, uaa.text(key)])));
    for (const control of Object.keys(uaa.config.controls)) {
      const key = slots[control]?.key ?? control;
      const field = uaa.element(`field-${control}`);
      field.hidden = !(keys.includes(key) || (control in slots && keys.includes("f")));
      uaa.element(`message-${control}`).textContent = errors[key] ?? "";
      const box = uaa.element(`box-${control}`);
      box?.setAttribute("aria-invalid", key in errors);
      box?.setAttribute("aria-describedby", `message-${control}`);
      if (key in errors) field.closest("details")?.setAttribute("open", "");
      if (!field.hidden) describe(control, key);
    }
    const more = uaa.element("more");
    more.hidden = !more.querySelector(".field:not([hidden])");
    if (tex && tex !== typeset) uaa.typeset("typeset", `$$V(y) = ${(typeset = tex)}$$`);
  }

  // MathJax is large, so it is fetched only when there is something to typeset.
  uaa.typeset = (id, markdown) => {
    const children = markdown.replace(/\$\$(.+?)\$\$/g, (_, tex) => `\n\n$$\n${tex}\n$$\n\n`);
    const props = { children, mathjax: true };
    uaa.setProps(id, { children: { namespace: "dash_core_components", type: "Markdown", props } });
  };

  // The sliders' code arrives after the page does.
  new MutationObserver((_, observer) => {
    const sliders = Object.entries(uaa.config?.controls ?? {}).filter(([, { kind }]) =>
      ["slider", "slot"].includes(kind),
    );
    const handles = sliders.map(([control]) => describe(control, slots[control]?.key ?? control));
    if (handles.length && handles.every(Boolean)) observer.disconnect();
  }).observe(document.body, { childList: true, subtree: true });

  uaa.controls = { write, changed, show };
  (uaa.actions ??= {}).preset = (button) => {
    uaa.presentation.stopPlaying();
    uaa.set(uaa.config.presets[button.dataset.index]);
  };
})();
