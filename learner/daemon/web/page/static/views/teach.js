// Teaching words: the doubtful ones to correct, the lessons so far, and what the last one changed.

import { BoundaryEditor } from "../boundaries.js";
import { More, Morphs, WordLink, counted, useHeld, whole } from "../parts.js";
import { html, useState } from "../preact/standalone.js";
import { query, state, useResource } from "../state.js";

const DOUBTS_STEP = 8, MOST_DOUBTS = 200, STEP = 40;

export function describeLesson({ changed_count, carries_over, kept, warnings, undo }) {
  const others = changed_count ? `That step changed ${counted(changed_count, "other word")}.` : "That step changed no other word.";
  return [
    !undo ? "" : carries_over ? others : "Under this profile, a correction holds for its own word alone.",
    ...warnings,
    kept ? "" : "The daemon has no --state, so your corrections end with it.",
  ].filter(Boolean).join(" ");
}

// The rows follow the daemon even while the choice of words is held still.
export function useRows(words) {
  const { value, at } = useResource(words?.length ? query("words", words.map((word) => ["word", word])) : null, { keep: true });
  const rows = new Map(value?.words.map((row) => [row.word, row]));
  return [(words ?? []).map((word) => rows.get(word)).filter(Boolean), at];
}

function Editors({ id, words }) {
  const [held, watch] = useHeld(words), [rows, at] = useRows(held);
  return html`
    <ul id=${id} class="editors" ...${watch}>
      ${rows.map((row) => html`<${BoundaryEditor} key=${row.word} row=${row} at=${at} />`)}
    </ul>`;
}

function Doubts() {
  const [n, setN] = useState(DOUBTS_STEP), { value, error } = useResource(`ask?n=${n}`, { keep: true });
  const words = value?.words.map(({ word }) => word);
  return html`
    <section>
      <h2>The words most worth teaching</h2>
      <p class="note">Click between two letters to make or remove a boundary. By keyboard: arrows to move, Space for a boundary.</p>
      ${error && html`<p class="failed">No words could be chosen: ${error}</p>`}
      ${words?.length === 0 && html`<p>There is no word to ask about.</p>`}
      <${Editors} id="doubts" words=${words} />
      ${words?.length >= n && n === MOST_DOUBTS && html`<p class="note">These are the first ${n}. Others take the place of those that you teach.</p>`}
      ${words?.length >= n - DOUBTS_STEP && n < MOST_DOUBTS && html`<button onClick=${() => setN(n + DOUBTS_STEP)}>More words</button>`}
    </section>`;
}

function Lessons() {
  const [start, setStart] = useState(0), { value } = useResource(`lessons?n=${STEP}&start=${start}`, { keep: true });
  const total = value?.total ?? 0, turn = (to, text) => {
    const isOpen = to >= 0 && to < total;
    return html`<button aria-disabled=${!isOpen} onClick=${() => isOpen && setStart(to)}>${text}</button>`;
  };
  return html`
    <section>
      <h2>Taught so far: <span id="lesson-count">${whole(total)}</span></h2>
      <${Editors} id="lessons" words=${value?.words.map(({ word }) => word)} />
      ${(total > STEP || start > 0) && html`
        <p class="more note">
          ${whole(start + 1)} to ${whole(Math.min(start + STEP, total))}, the latest first
          ${turn(start - STEP, "Later")} ${turn(start + STEP, "Earlier")}
        </p>`}
    </section>`;
}

function Changes() {
  const [n, setN] = useState(STEP), changed = state.outcome?.changed;
  return html`
    <section>
      <h2>What the last step changed</h2>
      ${!changed?.length && html`<p class="note">${changed ? "No other word." : "No correction yet."}</p>`}
      <ul id="changed">
        ${changed?.slice(0, n).map((row) => html`
          <li key=${row.word} class="words"><span class="note"><${Morphs} morphs=${row.before} /></span> → <${WordLink} ...${row} /></li>`)}
      </ul>
      <${More} shown=${n} total=${changed?.length ?? 0} noun="word" onMore=${() => setN(4 * n)} />
    </section>`;
}

export const Teach = () => html`
  <div class="columns">
    <div><${Doubts} /><${Lessons} /></div>
    <${Changes} />
  </div>`;
