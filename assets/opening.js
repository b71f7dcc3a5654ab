// Asks the first question without waiting for Dash or Plotly, so that the verdict can be read
// while they start.
/** @import { Answer } from "./types.js" */
import { config, root } from "./dom.js";
import { addressed, state } from "./state.js";
import { showPage, showVerdict } from "./status.js";

const { slug, search } = addressed();
const question = { id: 1, page: slug, texts: {}, pins: [], query: search, done: 0 };

/** @returns {Promise<Answer>} */
async function ask() {
  const response = await fetch(`${config.prefix}_dash-update-component`, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify({
      output: "answer.data",
      outputs: { id: "answer", property: "data" },
      inputs: [{ id: "question", property: "data", value: question }],
      changedPropIds: ["question.data"],
    }),
  });
  const answer = (await response.json()).response.answer.data;
  if (answer.verdict && state.slug === slug) showVerdict(answer.verdict);
  root.dataset.verdict = "";
  return answer;
}

/** The answer is null after any failure, which Dash then meets and reports in the usual way. */
export const opening = { question, answer: ask().catch(() => null) };

state.slug = slug;
showPage();
