// One question to Dash's callback. Through Dash's renderer it would set out 20 ms later.
/** @import { Answer, Question } from "./types.js" */
import { config } from "./dom.js";

/**
 * A failure is thrown as the response, if there was one.
 * @param {Question} question
 * @returns {Promise<Answer>}
 */
export async function send(question) {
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
  if (!response.ok) throw response;
  return (await response.json()).response.answer.data;
}
