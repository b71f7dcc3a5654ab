// Dash fetches MathJax when a Markdown first needs it, and then typesets that Markdown even if it
// has left the page meanwhile, which fails. So until then, TeX that leaves is kept in the document.

const typesetting = {
  start() {
    const kept = Object.assign(document.createElement("div"), { hidden: true });
    document.body.append(kept);
    const watcher = new MutationObserver((changes) => {
      if (/** @type {Props} */ (window).MathJax?.typeset) return watcher.disconnect();
      for (const node of changes.flatMap((change) => [...change.removedNodes])) {
        const spans = node instanceof Element ? findAll("span", node) : [];
        kept.append(...spans.filter((span) => /^\\[([]/.test(span.textContent)));
      }
    });
    for (const box of findAll("#rail, #equation")) {
      watcher.observe(box, { childList: true, subtree: true });
    }
  },
};
