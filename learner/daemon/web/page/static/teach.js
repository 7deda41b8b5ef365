// The teaching panel: doubtful words to correct, the lessons so far, and what the last one changed.

import { byId, get, make, post, reasonFor, whole, wordButton } from "./dom.js";
import { editor, focusOn } from "./editor.js";

const DOUBTS_SHOWN = 8;
const PATIENCE_SECONDS = 600;
// Lessons go one at a time, so that they arrive in the order of the clicks.
let queue = Promise.resolve();
// Several clicks on one word are one lesson to the reader, so their changes are shown together.
let last = { word: null, changes: new Map() };
let isAsking = false, lessonsShown = null;
// Words that were shown and left alone; "More words" goes past them.
const passedOver = new Set();

function say(text, hasFailed = false) {
  byId("outcome").textContent = text;
  byId("outcome").classList.toggle("failed", hasFailed);
}

const isolated = (text) => `\u2068${text}\u2069`;

function changeRow(change) {
  const was = make("span", "was", change.before.join("·"));
  was.dir = "auto";
  return make("li", "words", was, "→", wordButton(change));
}

function showOutcome({ words: [now], changed, changed_count, carries_over, kept }) {
  if (last.word !== now.word) last = { word: now.word, changes: new Map() };
  for (const change of changed) {
    const { before } = last.changes.get(change.word) ?? change;
    if (before.join() === change.morphs.join()) last.changes.delete(change.word);
    else last.changes.set(change.word, { ...change, before });
  }
  const count = last.changes.size + changed_count - changed.length;
  const others = ["No other word changed.", "One other word changed."][count] ?? `${whole(count)} other words changed.`;
  say([
    now.taught ? `Taught ${isolated(now.morphs.join("·"))}.` : `Forgot ${isolated(now.word)}.`,
    carries_over ? others : "Under this profile, a lesson holds for its own word alone.",
    kept ? "" : "The daemon has no --state, so lessons end with it.",
  ].join(" ").trim());
  byId("changed").replaceChildren(...[...last.changes.values()].map(changeRow));
}

// Rows that the reader has not touched follow the grammar, or "It is right" would teach an old guess.
function updateRows({ words: [now], changed }) {
  for (const row of byId("teach-words").querySelectorAll("li[data-editing]:not([aria-busy='true'])")) {
    const entry = [now, ...changed].find(({ word }) => word === row.dataset.editing);
    if (entry && !row.contains(document.activeElement)) row.replaceWith(editor(entry, teach));
  }
}

function teach(word, morphs) {
  queue = queue.then(async () => {
    try {
      const answer = await post("teach", PATIENCE_SECONDS, { word, morphs });
      showOutcome(answer);
      updateRows(answer);
      return answer.words[0];
    } catch (error) {
      say(`${isolated(word)} was not taught: ${reasonFor(error)}.`, true);
      return null;
    }
  });
  return queue;
}

async function ask() {
  if (isAsking) return;
  isAsking = true;
  try {
    const { words } = await get(`ask?n=${Math.min(DOUBTS_SHOWN + passedOver.size, 200)}`, PATIENCE_SECONDS);
    let fresh = words.filter(({ word }) => !passedOver.has(word));
    if (!fresh.length) {
      passedOver.clear();
      fresh = words;
    }
    byId("doubts").replaceChildren(...fresh.slice(0, DOUBTS_SHOWN).map((entry) => editor(entry, teach)));
  } catch (error) {
    say(`No words could be chosen: ${reasonFor(error)}.`, true);
  }
  isAsking = false;
}

async function showLessons() {
  const { words } = await get("lessons", PATIENCE_SECONDS);
  byId("lessons").replaceChildren(...words.map((entry) => editor(entry, teach)));
}

export function showTeaching({ allows_teaching, lessons, words }) {
  byId("teach-section").hidden = !allows_teaching;
  if (!allows_teaching) return;
  byId("lesson-count").textContent = whole(lessons);
  if (words && !byId("doubts").children.length) ask();
  if (lessons !== lessonsShown && !byId("lessons").contains(document.activeElement)) {
    showLessons().then(() => (lessonsShown = lessons), () => {});
  }
}

// For the search box: puts any word at the top of the panel.
export function correctionButton(entry) {
  if (byId("teach-section").hidden) return "";
  const button = make("button", "action", "Correct it");
  button.addEventListener("click", () => {
    const shown = [...byId("doubts").children].find((row) => row.dataset.editing === entry.word);
    byId("doubts").prepend(shown ?? editor(entry, teach));
    focusOn(byId("doubts").firstChild);
  });
  return button;
}

export function startTeaching() {
  byId("more-doubts").addEventListener("click", async () => {
    for (const row of byId("doubts").querySelectorAll("li:not(.taught)")) passedOver.add(row.dataset.editing);
    await queue;
    await ask();
    if (byId("doubts").firstChild) focusOn(byId("doubts").firstChild);
  });
}
