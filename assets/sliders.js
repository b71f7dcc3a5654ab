// Between a box's exact text and its slider, which only points near it.
/** @import { Track } from "./types.js" */
import { config } from "./dom.js";
import { update } from "./widgets.js";

/** @type {Record<string, Track>} Those that have followed a value beyond their usual span. */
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
 * A formula may need a k or a range far from the usual ones.
 * @param {string} control
 * @param {number} value
 */
function stretchTrack(control, value) {
  const usual = config.controls[control];
  const { low, high } = trackOf(control);
  if (value >= usual.low && value <= usual.high) {
    if (control in fitted) update(`slider-${control}`, usualProps(control));
    return forgetTrack(control);
  }
  if (value >= low && value <= high) return;
  if (usual.step) return fitTrack(control, value);
  if (!(value > 0)) return;
  const middle = Math.round(Math.log10(value));
  const decades = [middle - 2, middle, middle + 2];
  fitted[control] = { low: 10 ** decades[0], high: 10 ** decades[2], step: null };
  const marks = Object.fromEntries(decades.map((decade) => [decade, `1e${decade}`]));
  update(`slider-${control}`, { min: decades[0], max: decades[2], marks });
}

/** @param {string} control */
function usualProps(control) {
  const slider = config.controls[control].children.find(({ type }) => type === "Slider");
  const { min, max, step, marks } = slider?.props ?? {};
  return { min, max, step, marks };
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
  else if (config.controls[control].stretches) stretchTrack(control, value);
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
