// Between a box's exact text and its slider, which only points near it.
/** @import { Track } from "./types.js" */
import { config } from "./dom.js";
import { update } from "./widgets.js";

/** @type {Record<string, Track>} A formula's parameters have tracks that follow their values. */
const fitted = {};

/** @param {string} control */
const trackOf = (control) => fitted[control] ?? config.controls[control];

/**
 * Good enough to place a handle. The server's reading is the one that counts.
 * @param {string} text
 */
function roughly(text) {
  const plain = text.replace(/\s/g, "").replace(/[−–]/g, "-").replace(/,/g, ".");
  const [top, bottom = 1] = plain.split("/");
  return top ? Number(top) / Number(bottom) : Number.NaN;
}

/** @param {string} slot */
export function forgetTrack(slot) {
  delete fitted[slot];
}

/**
 * @param {string} slot
 * @param {number} value
 */
function fitTrack(slot, value) {
  const size = Math.abs(value);
  const old = fitted[slot];
  if (old && value >= old.low && value <= old.high && (size >= old.high / 50 || !size)) return;
  const high = 10 ** Math.ceil(Math.log10(1.5 * (size || 1)));
  const [low, step] = [value > 0 ? 0 : -high, high / 500];
  fitted[slot] = { low, high, step };
  const marks = Object.fromEntries([low, high].map((mark) => [mark, `${+mark.toPrecision(1)}`]));
  update(`slider-${slot}`, { min: low, max: high, step, marks });
}

/**
 * @param {string} control
 * @param {string} text
 */
export function placeHandle(control, text) {
  const { kind } = config.controls[control];
  const value = roughly(text);
  if (!Number.isFinite(value) || !["slider", "slot"].includes(kind)) return;
  if (kind === "slot") fitTrack(control, value);
  const { low, high, step } = trackOf(control);
  const within = Math.min(Math.max(value, low), high);
  update(`slider-${control}`, { value: step ? within : Math.log10(within) });
}

/**
 * @param {string} control
 * @param {number} position
 */
export const textAt = (control, position) =>
  `${trackOf(control).step ? +position.toPrecision(10) : +(10 ** position).toPrecision(3)}`;
