// Asks the first question without waiting for Dash or Plotly, so that the verdict can be read
// while they start.
import { send } from "./asking.js";
import { root } from "./dom.js";
import { addressed, state } from "./state.js";
import { showPage, showVerdict } from "./status.js";

const { slug, search } = addressed();
const question = { id: 1, page: slug, texts: {}, pins: [], query: search, done: 0 };

async function ask() {
  const answer = await send(question);
  if (answer.verdict && state.slug === slug) showVerdict(answer.verdict);
  root.dataset.verdict = "";
  return answer;
}

/** The answer is null after any failure, and the question is then asked in the usual way. */
export const opening = { question, answer: ask().catch(() => null) };

state.slug = slug;
showPage();
