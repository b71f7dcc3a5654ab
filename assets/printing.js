// A figure set for a journal's column, as SVG or PNG.

// Scaled to an 86 mm column, 13 px type comes out at 7 pt, and the PNG at 650 dpi.
const COLUMN = { width: 440, height: 330 };
const PNG_SCALE = 5;
const PRINT = { size: 12, row: 15, edge: 8, gap: 10, swatch: 28, leastPlot: 260 };

const printing = {
  /**
   * As dcc.Download takes it.
   * @param {Figure} figure
   * @param {string} filename
   */
  async file(figure, filename) {
    const svg = await this.compose(structuredClone(figure));
    if (filename.endsWith(".svg")) return { content: svg, filename, type: "image/svg+xml" };
    const image = new Image();
    image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
    await image.decode();
    const canvas = document.createElement("canvas");
    [canvas.width, canvas.height] = [PNG_SCALE * image.width, PNG_SCALE * image.height];
    canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
    const [, content] = canvas.toDataURL("image/png").split(",");
    if (!content) throw new Error("The image is too large.");
    return { content, filename, type: "image/png", base64: true };
  },

  /**
   * The plot between its legend and its parameters. It grows taller rather than squeeze the plot.
   * @param {Figure} figure
   */
  async compose({ data, layout }) {
    const { legend, footer, full_axes: full } = layout.meta;
    const hidden = data.filter((trace) => !trace.visible).map((t) => t.legendgroup ?? t.name);
    const isFull = Object.keys(full ?? {}).some((axis) => layout[axis] === full[axis]);
    const entries = /** @type {Props[]} */ (legend)
      .filter(({ group }) => !group || !hidden.includes(group))
      .map(({ label, swatch, is_off_scale: isOff }) => ({
        label: isOff && !isFull ? [...label, ["", " (off scale)"]] : label,
        swatch,
      }));
    const stated = /** @type {Runs[]} */ (footer).map((label) => ({ label }));
    const above = this.inRows(entries, layout.font, PRINT.gap);
    const below = this.inRows(stated, layout.font, 4);
    const words = PRINT.row * (above.length + below.length) + PRINT.edge;
    const inner = Math.max(COLUMN.height - words, PRINT.leastPlot);
    const size = { width: COLUMN.width, height: inner + words };
    layout.margin.autoexpand = true;
    layout.xaxis.ticklabeloverflow = "hide past div";
    for (const axis of [layout.yaxis, layout.yaxis2]) if (axis) axis.automargin = true;
    const options = { format: "svg", imageDataOnly: true, width: size.width, height: inner };
    const plot = this.parsed(await Plotly.toImage({ data, layout }, options));
    plot.setAttribute("y", `${PRINT.edge / 2 + PRINT.row * above.length}`);
    const rows = [...above, ...below].map(({ group, left }, index) => {
      const down = PRINT.edge / 2 + PRINT.row * index + (index < above.length ? 0 : inner);
      group.setAttribute("transform", `translate(${left} ${down})`);
      return group;
    });
    const paper = this.node("rect", { ...size, fill: layout.paper_bgcolor });
    const viewBox = `0 0 ${size.width} ${size.height}`;
    const whole = this.node("svg", { ...size, viewBox }, [paper, plot, ...rows]);
    return new XMLSerializer().serializeToString(whole);
  },

  /**
   * Sets the items in centred rows that fit the column.
   * @param {{ label: Runs, swatch?: string }[]} items
   * @param {{ family: string, color: string }} font
   * @param {number} gap
   */
  inRows(items, { family, color }, gap) {
    const ruler = /** @type {CanvasRenderingContext2D} */ (
      document.createElement("canvas").getContext("2d")
    );
    ruler.font = `${PRINT.size}px ${family}`;
    const room = COLUMN.width - 2 * PRINT.edge;
    const type = { "font-family": family, "font-size": PRINT.size, fill: color };
    /** @type {{ group: Element, width: number }[]} */
    const rows = [];
    for (const { label, swatch } of items) {
      const indent = swatch ? PRINT.swatch : 0;
      const runs = label.map(([tag, text]) => {
        const shifted = { "baseline-shift": tag === "sub" ? "sub" : "super", "font-size": 9 };
        return tag ? this.node("tspan", shifted, [text]) : text;
      });
      const text = this.node("text", { x: indent, y: 11 }, runs);
      const natural = indent + ruler.measureText(text.textContent ?? "").width;
      const width = Math.min(natural, room);
      let row = rows.at(-1);
      if (!row || row.width + width > room) {
        row = { group: this.node("g", type), width: 0 };
        rows.push(row);
      }
      const transform = `translate(${row.width}) scale(${width / natural})`;
      row.group.append(
        this.node("g", { transform }, swatch ? [this.parsed(swatch), text] : [text]),
      );
      row.width += width + gap;
    }
    return rows.map(({ group, width }) => ({ group, left: (COLUMN.width - width + gap) / 2 }));
  },

  /** @param {string} svg */
  parsed: (svg) => new DOMParser().parseFromString(svg, "image/svg+xml").documentElement,

  /**
   * @param {string} tag
   * @param {Record<string, string | number>} attributes
   * @param {(Node | string)[]} children
   */
  node(tag, attributes, children = []) {
    const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, `${value}`);
    made.append(...children);
    return made;
  },
};
