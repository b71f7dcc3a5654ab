// A figure set for a journal's column, as SVG or PNG.
/** @import { Figure } from "./types.js" */
import { libraries } from "./dom.js";
import { drawing, legendOf, SWATCH, unmark } from "./legend.js";

// Scaled to an 86 mm column, 13 px type comes out at 7 pt, and the PNG at 650 dpi.
const COLUMN = { width: 440, height: 330 };
const PNG_SCALE = 5;
const PRINT = { size: 12, row: 15, edge: 8, gap: 10, leastPlot: 260 };

/**
 * Sets the items in centred rows that fit the column.
 * @param {{ label: string, swatch?: SVGElement }[]} items
 * @param {{ family: string, color: string }} font
 * @param {number} gap
 */
function inRows(items, { family, color }, gap) {
  const ruler = /** @type {CanvasRenderingContext2D} */ (
    document.createElement("canvas").getContext("2d")
  );
  ruler.font = `${PRINT.size}px ${family}`;
  const room = COLUMN.width - 2 * PRINT.edge;
  const type = { "font-family": family, "font-size": PRINT.size, fill: color };
  /** @type {(tag: string, text: string) => Node} */
  const shifted = (tag, text) =>
    drawing("tspan", { "baseline-shift": tag === "sub" ? "sub" : "super", "font-size": 9 }, [text]);
  /** @type {{ group: SVGElement, width: number }[]} */
  const rows = [];
  for (const { label, swatch } of items) {
    const indent = swatch ? SWATCH.width + 4 : 0;
    const text = drawing("text", { x: indent, y: 11 }, unmark(label, shifted));
    const natural = indent + ruler.measureText(text.textContent ?? "").width;
    const width = Math.min(natural, room);
    let row = rows.at(-1);
    if (!row || row.width + width > room) {
      row = { group: drawing("g", type), width: 0 };
      rows.push(row);
    }
    const transform = `translate(${row.width}) scale(${width / natural})`;
    row.group.append(drawing("g", { transform }, swatch ? [swatch, text] : [text]));
    row.width += width + gap;
  }
  return rows.map(({ group, width }) => ({ group, left: (COLUMN.width - width + gap) / 2 }));
}

/**
 * The plot between its legend and its parameters. It grows taller rather than squeeze the plot.
 * @param {Figure} figure
 */
export async function forPrint({ data, layout }) {
  const shown = data.filter((trace) => trace.visible);
  /** @type {string[]} */
  const parameters = layout.meta.parameters ?? [];
  const stated = parameters.map((each, index) => each + (index < parameters.length - 1 ? "," : ""));
  const above = inRows(legendOf({ data: shown, layout }), layout.font, PRINT.gap);
  const below = inRows(
    stated
      .flatMap((part) => part.match(/.{1,70}(?: |$)|\S{1,70}/g) ?? [])
      .map((label) => ({ label })),
    layout.font,
    4,
  );
  const words = PRINT.row * (above.length + below.length) + PRINT.edge;
  const inner = Math.max(COLUMN.height - words, PRINT.leastPlot);
  const size = { width: COLUMN.width, height: inner + words };
  layout.showlegend = false;
  layout.margin.autoexpand = true;
  for (const axis of [layout.yaxis, layout.yaxis2]) if (axis) axis.automargin = true;
  const options = { format: "svg", imageDataOnly: true, width: size.width, height: inner };
  const source = await libraries.Plotly.toImage({ data, layout }, options);
  const plot = new DOMParser().parseFromString(source, "image/svg+xml").documentElement;
  const top = PRINT.edge / 2 + PRINT.row * above.length;
  plot.setAttribute("y", `${top}`);
  const rows = [...above, ...below].map(({ group, left }, index) => {
    const down = PRINT.edge / 2 + PRINT.row * index + (index < above.length ? 0 : inner);
    group.setAttribute("transform", `translate(${left} ${down})`);
    return group;
  });
  const paper = drawing("rect", { ...size, fill: layout.paper_bgcolor });
  const viewBox = `0 0 ${size.width} ${size.height}`;
  const whole = drawing("svg", { ...size, viewBox }, [paper, plot, ...rows]);
  return new Blob([new XMLSerializer().serializeToString(whole)], { type: "image/svg+xml" });
}

/**
 * @param {Blob} svg
 * @returns {Promise<Blob>}
 */
export async function rasterised(svg) {
  const image = new Image();
  image.src = URL.createObjectURL(svg);
  await image.decode();
  const canvas = document.createElement("canvas");
  [canvas.width, canvas.height] = [PNG_SCALE * image.width, PNG_SCALE * image.height];
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return new Promise((resolve, reject) =>
    canvas.toBlob((png) => (png ? resolve(png) : reject(new Error("The image is too large.")))),
  );
}
