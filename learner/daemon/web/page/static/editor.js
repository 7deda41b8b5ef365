// One word as a row of letters, with a button in each gap that makes or removes a cut.

import { make } from "./dom.js";

function cutGaps({ letters, morphs }) {
  let end = 0, at = 0;
  const ends = new Set(morphs.map((morph) => (end += morph.length)));
  return letters.slice(0, -1).map((letter) => ends.has((at += letter.length)));
}

// `teach(word, morphs)` takes null to forget, and gives the word as it then is, or null if it failed.
export function editor(entry, teach) {
  const { word, letters } = entry;
  const gaps = letters.slice(1).map(() => make("button", "gap"));
  const row = make("span", "letters", ...letters.flatMap((letter, n) => [make("span", "", letter), gaps[n] ?? ""]));
  const whole = make("span", "whole", word), action = make("button", "action");
  const node = make("li", "", whole, row, action);
  const isCut = (gap) => gap?.ariaPressed === "true";
  let waiting = 0;

  function show() {
    cutGaps({ letters, morphs: entry.morphs }).forEach((cut, n) => (gaps[n].ariaPressed = String(cut)));
    node.classList.toggle("taught", Boolean(entry.taught));
    action.textContent = entry.taught ? "Forget" : "It is right";
    action.ariaLabel = `${action.textContent}: ${word}`;
  }

  function morphs() {
    const found = [""];
    letters.forEach((letter, n) => {
      found[found.length - 1] += letter;
      if (isCut(gaps[n])) found.push("");
    });
    return found;
  }

  async function send(lesson) {
    node.ariaBusy = String(++waiting > 0);
    entry = (await teach(word, lesson)) ?? entry;
    // Later clicks are shown as they were made, until they too are answered.
    if (!--waiting) show();
    node.ariaBusy = String(waiting > 0);
  }

  gaps.forEach((gap, n) => {
    gap.ariaLabel = `cut after ${letters.slice(0, n + 1).join("")}`;
    gap.tabIndex = n ? -1 : 0;
    gap.addEventListener("focus", () => gaps.forEach((other) => (other.tabIndex = other === gap ? 0 : -1)));
    gap.addEventListener("click", () => {
      gap.ariaPressed = String(!isCut(gap));
      send(morphs());
    });
    gap.addEventListener("keydown", (event) => {
      const right = getComputedStyle(row).direction === "rtl" ? -1 : 1;
      const next = { ArrowRight: n + right, ArrowLeft: n - right, Home: 0, End: gaps.length - 1 }[event.key];
      if (next === undefined) return;
      event.preventDefault();
      gaps[next]?.focus();
    });
  });
  node.addEventListener("keydown", (event) => {
    const next = { ArrowDown: node.nextElementSibling, ArrowUp: node.previousElementSibling }[event.key];
    if (!next) return;
    event.preventDefault();
    focusOn(next);
  });
  action.addEventListener("click", () => send(entry.taught ? null : morphs()));

  row.dir = whole.dir = "auto";
  row.role = "group";
  row.ariaLabel = node.dataset.editing = word;
  show();
  return node;
}

export const focusOn = (node) => node.querySelector("button:not([tabindex='-1'])").focus();
