// Dash's controls have no properties for these attributes, so this relies on their markup.

const accessibility = {
  observer: new MutationObserver(() => accessibility.describe()),

  /** For each new page, since some panels have controls of their own. */
  watch() {
    const attributeFilter = ["aria-selected", "value"];
    const watched = { childList: true, characterData: true, subtree: true, attributeFilter };
    this.observer.disconnect();
    for (const place of findAll("#rail, .panel .controls")) this.observer.observe(place, watched);
  },

  describe() {
    for (const field of findAll(".field:has(.message)")) {
      const [label, message] = [findAll("label", field)[0], findAll(".message", field)[0]];
      const box = field.querySelector("input[type=text]");
      box?.setAttribute("aria-invalid", `${Boolean(message.textContent)}`);
      box?.setAttribute("aria-describedby", message.id);
      const handle = field.querySelector("[role=slider]");
      handle?.setAttribute("aria-labelledby", label.id);
      handle?.setAttribute("aria-valuetext", box?.getAttribute("value") ?? "");
    }
    // Dash tabs to a menu through an input that it hides from readers, and style.css takes that out.
    for (const menu of findAll("button.dash-dropdown")) {
      const label = menu.closest(".field")?.querySelector("label");
      menu.tabIndex = 0;
      menu.setAttribute("aria-labelledby", `${label?.id} ${menu.id}-value`);
    }
    // Dash wraps real radio buttons in the roles of a list box, which hides them from readers.
    for (const wrapper of findAll(".choice, .choice label")) {
      for (const name of ["role", "aria-selected"]) wrapper.removeAttribute(name);
    }
  },
};
