// What makes the page hard to read, as a list of sentences. It waits for the plots to be repainted.
async ({ mustFit, waitMs }) => {
  const LEAST_HEIGHT = 180;
  const SLACK = 1.5;
  const LONGEST_FRAME_MS = 2000;
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const boxOf = (node) => node.getBoundingClientRect();
  const isShown = (node) => node.checkVisibility({ visibilityProperty: true });
  const where = (node) => node.closest(".panel, #rail, #status, #app").id;
  const meet = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > SLACK &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > SLACK;
  const faults = [];

  const plots = all(".plot").filter(isShown);
  const isBehind = (plot) => {
    const drawn = plot.querySelector(".main-svg:has(.nsewdrag)");
    if (!drawn || plot.querySelector(".dash-graph--pending")) return true;
    const [{ width, height }, room] = [boxOf(drawn), boxOf(plot)];
    return Math.abs(width - room.width) > 1 || Math.abs(height - room.height) > 1;
  };
  const began = performance.now();
  // A browser owes no frame to a page that is hidden or whose compositor has stalled.
  const frame = () =>
    new Promise((resolve) => {
      requestAnimationFrame(resolve);
      setTimeout(resolve, LONGEST_FRAME_MS);
    });
  do await frame();
  while (plots.some(isBehind) && performance.now() - began < waitMs);

  for (const plot of plots) {
    if (isBehind(plot)) faults.push(`unpainted: ${where(plot)}`);
    const areas = all(".nsewdrag", plot).map(boxOf);
    const height = Math.max(...areas.map((a) => a.bottom)) - Math.min(...areas.map((a) => a.top));
    if (height < LEAST_HEIGHT) faults.push(`low: ${where(plot)} is ${height} px`);
    const legends = all(".key > *, .legend", plot.closest(".panel")).map(boxOf);
    if (legends.some((legend) => areas.some((area) => meet(legend, area)))) {
      faults.push(`legend: over the data of ${where(plot)}`);
    }
  }

  // A line's box is taller than its letters, so it is trimmed across the line.
  const texts = [];
  const note = (node, text, { left, right, top, bottom, width, height }) => {
    const isUpright = /rotate\(-?90/.test(node.getAttribute("transform") ?? "");
    const [x, y] = isUpright ? [0.2 * width, 0] : [0, 0.2 * height];
    const box = { left: left + x, right: right - x, top: top + y, bottom: bottom - y };
    if (width && text.trim()) texts.push({ node, box, name: `“${text}” in ${where(node)}` });
  };
  for (const node of all("#app :is(header, main, #rail) *").filter(isShown)) {
    if (node.closest(".drawer, mjx-container, .hoverlayer")) continue; // they float, or are paths
    if (node.tagName === "text") note(node, node.textContent, boxOf(node));
    if (node instanceof SVGElement) continue;
    for (const child of node.childNodes) {
      if (child.nodeType !== Node.TEXT_NODE) continue;
      const range = new Range();
      range.selectNode(child);
      for (const line of range.getClientRects()) note(node, child.data, line);
    }
  }

  for (const [index, { node, box, name }] of texts.entries()) {
    const frames = [{ left: 0, right: innerWidth, bottom: mustFit ? innerHeight : undefined }];
    for (let outer = node; outer.id !== "app"; outer = outer.parentElement) {
      const { overflowX, contain } = getComputedStyle(outer);
      if (overflowX === "visible" && contain === "none") continue;
      const { left, right } = boxOf(outer);
      frames.push(outer.id === "rail" ? { left, right } : boxOf(outer)); // the rail scrolls
    }
    const isOutside = ({ left, right, top, bottom }) =>
      [left - box.left, box.right - right, top - box.top, box.bottom - bottom].some(
        (excess) => excess > SLACK,
      );
    if (frames.some(isOutside)) faults.push(`clipped: ${name}`);
    for (const other of texts.slice(0, index)) {
      if (meet(box, other.box)) faults.push(`overlap: ${name} and ${other.name}`);
    }
  }
  return faults;
};
