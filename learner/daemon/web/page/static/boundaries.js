// One word as a row of letters, with a button in each gap that makes or removes a boundary.

import { current, write } from "./outbox.js";
import { classes, directionOf, once } from "./parts.js";
import { html, useState } from "./preact/standalone.js";
import { address } from "./state.js";

const PATH = "teach?changed=all";

function teach({ word, revision }, morphs) {
  const shown = morphs ? { morphs, taught: true } : { taught: false };
  const what = morphs?.join("·") ?? word;
  write({
    path: PATH,
    label: `${morphs ? "Teaching" : "Forgetting"} ${what}`,
    done: `${morphs ? "Taught" : "Forgot"} ${what}.`,
    items: [{ key: `word ${word}`, sent: { word, morphs, revision }, shown }],
  });
}

function boundariesOf({ letters, morphs }) {
  let end = 0, at = 0;
  const ends = new Set(morphs.map((morph) => (end += morph.length)));
  return letters.slice(0, -1).map((letter) => ends.has((at += letter.length)));
}

function morphsOf(letters, boundaries) {
  const morphs = [""];
  letters.forEach((letter, n) => {
    morphs[morphs.length - 1] += letter;
    if (boundaries[n]) morphs.push("");
  });
  return morphs;
}

export function BoundaryEditor({ row: answered, at, hasLink = true }) {
  const row = current(`word ${answered.word}`, answered, at), { word, letters, taught } = row;
  const boundaries = boundariesOf(row), direction = directionOf(word);
  const [stop, setStop] = useState(0);

  function move(event) {
    const right = direction === "rtl" ? -1 : 1, gaps = event.currentTarget.querySelectorAll(".gap");
    const own = [...gaps].indexOf(event.target), item = event.currentTarget.parentElement;
    const target = {
      ArrowRight: gaps[own + right], ArrowLeft: gaps[own - right], Home: gaps[0], End: gaps[gaps.length - 1],
      ArrowDown: item.nextElementSibling?.querySelector(".gap[tabindex='0']"),
      ArrowUp: item.previousElementSibling?.querySelector(".gap[tabindex='0']"),
    }[event.key];
    if (!target) return;
    event.preventDefault();
    target.focus();
  }

  const gap = (n) => html`
    <button class="gap" aria-pressed=${boundaries[n]} tabindex=${n === stop ? 0 : -1}
      aria-label="boundary after ${letters.slice(0, n + 1).join("")}" onFocus=${() => setStop(n)}
      onClick=${once(() => teach(row, morphsOf(letters, boundaries.with(n, !boundaries[n]))))} />`;
  // Boundaries alone would replace the morphemes and glosses of a fuller lesson.
  const fuller = taught && !row.isWaiting && (row.gloss || row.parse !== row.morphs.join("-"));
  return html`
    <li class=${classes({ editor: true, taught })} data-editing=${word} aria-busy=${Boolean(row.isWaiting)}>
      ${hasLink && html`<a class="whole" href=${address("word", word)}><bdi>${word}</bdi></a>`}
      ${fuller
    ? html`<span class="letters"><bdi>${row.parse}</bdi> <bdi class="note">${row.gloss}</bdi></span>`
    : html`
      <span class="letters" dir=${direction} role="group" aria-label=${word} onKeyDown=${move}>
        ${letters.map((letter, n) => html`<span>${letter}</span>${n < boundaries.length && gap(n)}`)}
      </span>`}
      <span class="actions">
        <button aria-disabled=${taught} onClick=${() => taught || teach(row, row.morphs)}>
          ${taught ? "✓ Taught" : "It is right"}<span class="unseen">: ${word}</span>
        </button>
        <button aria-disabled=${!taught} onClick=${() => taught && teach(row, null)}>Forget<span class="unseen"> ${word}</span></button>
      </span>
    </li>`;
}
