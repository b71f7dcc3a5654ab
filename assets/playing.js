// The ▶ that sweeps a parameter through the value at which the turning points meet.
/** @import { Actions } from "./types.js" */
import { isBusy, set } from "./conversation.js";
import { config, showPressed } from "./dom.js";
import { on, state } from "./state.js";
import { notify } from "./status.js";

const SWEEP = { from: 0.6, to: 1.4, seconds: 8 }; // over that value
const TICK_MS = 30;
let timer = 0;

function stop() {
  if (!timer) return;
  clearInterval(timer);
  timer = 0;
  showPressed("play", false);
}

export function start() {
  on("steered", stop);
}

/** @type {Actions} */
export const actions = {
  play({ dataset: { key = "" } }) {
    if (timer) return stop();
    const meeting = state.shown?.playThrough ?? 0;
    const highest = config.controls[key].high;
    if (!(meeting > 0 && meeting * SWEEP.from < highest)) {
      return notify([`The slider stops at ${highest}, so lower k to sweep through it.`], false);
    }
    const began = performance.now();
    showPressed("play", true);
    timer = setInterval(() => {
      if (isBusy()) return;
      const share = Math.min((performance.now() - began) / 1000 / SWEEP.seconds, 1);
      // Cubed about the middle, to linger where the turning points meet and move fastest.
      const ratio = (SWEEP.from + SWEEP.to + (SWEEP.to - SWEEP.from) * (2 * share - 1) ** 3) / 2;
      set({ [key]: `${+Math.min(meeting * ratio, highest).toPrecision(4)}` });
      if (share === 1) stop();
    }, TICK_MS);
  },
};
