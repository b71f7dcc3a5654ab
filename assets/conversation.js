// The exchange with the server: one question in flight, and the latest state wins.
/** @import { Answer, Picture, Question, Texts } from "./types.js" */
import { send } from "./asking.js";
import { config, root } from "./dom.js";
import { opening } from "./opening.js";
import { announce, on, pins, state } from "./state.js";

const RETRY_SECONDS = 2;
const PASSING = [408, 429, 502, 503, 504]; // any other failure would only happen again
const SLOW_MS = 600;
const ADDRESS_MS = 350; // Safari refuses more than 100 changes of address in 30 s
const MOST_UNUSED_NAMES = 20;

/** @type {string | null} A link waiting to be opened. */
let query = null;
/** @type {string[]} The keys that the last answer refused. */
let faulty = [];
/** @type {((shown: Picture) => void)[]} */
let awaiting = [];
/** @type {Question | null} */
let flying = null;
let wanted = false; // the server has not seen the present state
let done = 0;
let count = 0;
let slowTimer = 0;
let addressTimer = 0;

export const isBusy = () => wanted || flying !== null;

function ask() {
  if (flying || !wanted) return;
  wanted = false;
  const texts = { ...state.texts };
  delete state.texts[config.refit];
  const question = { id: ++count, page: state.slug, texts, pins: [...pins()], query, done };
  [flying, query] = [question, null];
  slowTimer = setTimeout(() => announce("slow"), SLOW_MS);
  const { question: first, answer: early } = opening;
  const isAsked =
    question.id === first.id && question.page === first.page && question.query === first.query;
  const coming = isAsked ? early.then((answer) => answer ?? send(question)) : send(question);
  coming.then(
    (answer) => answered(answer, question),
    (error) => failed(error, question),
  );
}

export function refresh() {
  root.dataset.state = "busy";
  wanted = true;
  done = 0;
  ask();
}

/** @param {string} search */
export function openLink(search) {
  query = search;
  refresh();
}

/**
 * @param {Texts} changes
 * @param {boolean} evenIfSame
 */
export function set(changes, evenIfSame = false) {
  const isSame = Object.entries(changes).every(([key, text]) => state.texts[key] === text);
  if (isSame && !evenIfSame) return;
  Object.assign(state.texts, changes);
  announce("texts", changes);
  refresh();
}

/** Before leaving a page, so that the next does not open on an error. */
export function dropFaultyTexts() {
  for (const key of faulty) {
    if (state.shown && key in state.shown.texts) state.texts[key] = state.shown.texts[key];
    else delete state.texts[key];
  }
}

/**
 * A click right after typing must act on what was typed. While a long page is being finished,
 * what is shown is already of the present state.
 * @param {(shown: Picture) => void} action
 */
export function whenShown(action) {
  const isBehind = wanted ? !done : flying && !flying.done;
  if (isBehind) awaiting.push(action);
  else if (state.shown) action(state.shown);
}

/**
 * @param {Answer} answer
 * @param {Question} question
 */
function adoptTexts(answer, question) {
  const { texts } = state;
  // Whatever was typed while this question was in flight is newer than its answer.
  for (const [key, text] of Object.entries({ ...answer.implied, ...answer.texts })) {
    if (texts[key] === question.texts[key]) texts[key] = text;
  }
  if (question.query !== null && answer.pins) {
    pins().splice(0, Infinity, ...answer.pins.map((pin) => pin.texts));
    for (const key of config.zooms) texts[key] = answer.texts[key] ?? "";
  }
  // Typing a formula passes through many names, and a question may hold only so many.
  const unused = Object.keys(texts).filter(
    (key) => key.startsWith(config.formulaPrefix) && !(key in answer.texts),
  );
  for (const key of unused.slice(0, -MOST_UNUSED_NAMES)) delete texts[key];
}

/** It names what is on the screen, even while something newer is being computed or is refused. */
function writeAddress() {
  clearTimeout(addressTimer);
  addressTimer = 0;
  const { shown, slug } = state;
  if (shown) history.replaceState(null, "", `${config.prefix}${slug}?${shown.query}`);
}

/**
 * @param {Answer} answer
 * @param {Question} question
 */
function answered(answer, question) {
  flying = null;
  clearTimeout(slowTimer);
  if (answer.page !== state.slug || query !== null) return ask();
  adoptTexts(answer, question);
  faulty = Object.keys(answer.errors);
  const isCurrent = !wanted;
  if (answer.query) {
    const picture = /** @type {Picture} */ (answer);
    state.shown = picture;
    root.dataset.shown = JSON.stringify(picture.texts);
    if (isCurrent) writeAddress();
    else addressTimer ||= setTimeout(writeAddress, ADDRESS_MS);
    if (isCurrent && picture.done < picture.total) [wanted, done] = [true, picture.done];
  }
  ask(); // the server works while the browser paints
  announce("answer", answer, question);
  if (isCurrent) for (const action of awaiting.splice(0)) if (state.shown) action(state.shown);
}

/**
 * @param {unknown} error The response, if there was one.
 * @param {Question} question
 */
async function failed(error, question) {
  const reply = error instanceof Response ? error : null;
  clearTimeout(slowTimer);
  if (!reply || PASSING.includes(reply.status)) {
    announce("retrying", reply?.status ?? null);
    const seconds = Number(reply?.headers.get("Retry-After")) || RETRY_SECONDS;
    await new Promise((resolve) => setTimeout(resolve, 1000 * seconds));
    query ??= question.query;
    wanted = true;
  } else {
    const isPlain = reply.headers.get("Content-Type")?.startsWith("text/plain");
    announce("refused", reply.status, isPlain ? await reply.text() : "");
    awaiting = [];
  }
  flying = null;
  if (!wanted) root.dataset.state = "ready";
  ask();
}

on("page", () => {
  awaiting = [];
  delete root.dataset.shown;
});
