// A figure set for a journal's column, as SVG or PNG.

// Scaled to an 86 mm column, 14.5 px type comes out at 8 pt, 13 px at 7 pt, and the PNG at 650 dpi.
const COLUMN = { width: 440, height: 330 };
const PNG_SCALE = 5;
const PRINT = { size: 13, row: 17, edge: 8, gap: 10, swatch: 28, leastPlot: 250 };
const PLOT_TYPE = { ticks: 14.5, titles: 16 };
const BROADEST = 4.5; // in so narrow a plot, a broader line would fill in a wave
const SCRIPT = { size: 10, sub: 3, sup: -5 };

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
    const { legend, marks, footer, full_axes: full } = layout.meta;
    const hidden = data.filter((trace) => !trace.visible).map((t) => t.legendgroup ?? t.name);
    const isFull = Object.keys(full ?? {}).some((axis) => layout[axis] === full[axis]);
    const entries = /** @type {Props[]} */ ([...legend, ...marks])
      .filter(({ group }) => !group || !hidden.includes(group))
      .map(({ label, swatch, is_off_scale: isOff }) => ({
        label: isOff && !isFull ? [...label, ["", " (off scale)"]] : label,
        swatch,
      }));
    const stated = /** @type {Runs[]} */ (footer).map((label) => ({ label }));
    const [keys, remarks] = [entries.filter((e) => e.swatch), entries.filter((e) => !e.swatch)];
    const above = [keys, remarks].flatMap((items) => this.inRows(items, layout.font, PRINT.gap));
    const below = this.inRows(stated, layout.font, 4);
    const words = PRINT.row * (above.length + below.length) + PRINT.edge;
    const inner = Math.max(COLUMN.height - words, PRINT.leastPlot);
    const size = { width: COLUMN.width, height: inner + words };
    if (layout.meta.marks_a_slider) layout.shapes = [];
    this.restyle({ data, layout });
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
   * Larger type, and every point: on paper, those that Plotly drops for speed leave corners.
   * @param {Figure} figure
   */
  restyle({ data, layout }) {
    for (const { line } of data) {
      if (line) Object.assign(line, { simplify: false, width: Math.min(line.width, BROADEST) });
    }
    layout.font.size = PLOT_TYPE.ticks;
    for (const note of layout.annotations) note.font.size = PRINT.size;
    Object.assign(layout.margin, { autoexpand: true, b: 53 });
    // The title of the potential's strip can be longer than the strip is tall.
    if (layout.yaxis2?.title.text.length > 20) layout.margin.t = 28;
    for (const axis of [layout.xaxis, layout.yaxis, layout.yaxis2].filter(Boolean)) {
      axis.title.font = { size: axis === layout.yaxis2 ? PRINT.size : PLOT_TYPE.titles };
      if (axis === layout.xaxis) axis.ticklabeloverflow = "hide past div";
      else axis.automargin = true;
    }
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
    const room = COLUMN.width - 2 * PRINT.edge;
    const type = { "font-family": family, "font-size": PRINT.size, fill: color };
    /** @type {{ group: Element, width: number }[]} */
    const rows = [];
    for (const { label, swatch } of items) {
      const indent = swatch ? PRINT.swatch : 0;
      let [natural, height] = [indent, 0];
      // By dy, since not every program that reads SVG knows baseline-shift.
      const runs = label.map(([tag, text]) => {
        const shift = tag === "sub" || tag === "sup" ? SCRIPT[tag] : 0;
        const [size, dy] = [tag ? SCRIPT.size : PRINT.size, shift - height];
        ruler.font = `${size}px ${family}`;
        natural += ruler.measureText(text).width;
        height = shift;
        return this.node("tspan", { dy, "font-size": size }, [text]);
      });
      const text = this.node("text", { x: indent, y: 11.5 }, runs);
      // Some programs would drop the space that begins a run.
      text.setAttributeNS("http://www.w3.org/XML/1998/namespace", "xml:space", "preserve");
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
