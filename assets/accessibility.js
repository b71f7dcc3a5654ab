// Dash's controls have no properties for these attributes, so this relies on their markup.

const accessibility = {
  start() {
    const attributeFilter = ["aria-selected", "value"];
    const watched = { childList: true, characterData: true, subtree: true, attributeFilter };
    new MutationObserver(this.describe).observe(findAll("#rail")[0], watched);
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
    // Dash wraps real radio buttons in the roles of a list box, which hides them from readers.
    for (const wrapper of findAll(".choice, .choice label")) {
      for (const name of ["role", "aria-selected"]) wrapper.removeAttribute(name);
    }
  },
};
