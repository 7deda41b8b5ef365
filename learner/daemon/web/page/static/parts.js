// What several views are made of. Preact builds nodes, never markup, so corpus text stays text.

import { html, useRef, useState } from "./preact/standalone.js";
import { address } from "./state.js";

const RIGHT_TO_LEFT = "\\u0590-\\u08ff\\ufb1d-\\ufdff\\ufe70-\\ufefc\\u{10800}-\\u{10fff}\\u{1e800}-\\u{1efff}";
const RIGHT_TO_LEFT_WORD = new RegExp(`([-=~]?[${RIGHT_TO_LEFT}][-=~·\\u200c\\u200d${RIGHT_TO_LEFT}]*)`, "u");
const STARTS_RIGHT_TO_LEFT = new RegExp(`^\\P{L}*[${RIGHT_TO_LEFT}]`, "u");

export const whole = (number) => Math.round(number).toLocaleString("en");

export const counted = (number, noun) => `${whole(number)} ${noun}${number === 1 ? "" : "s"}`;

export const percent = (share) => `${Math.round(100 * share)}%`;

export const classes = (flags) => Object.keys(flags).filter((name) => flags[name]).join(" ");

export const directionOf = (text) => (STARTS_RIGHT_TO_LEFT.test(text) ? "rtl" : "ltr");

// In an English sentence, the hyphen of a right-to-left affix would be drawn on its other side.
export const isolated = (text) => (
  text.split(RIGHT_TO_LEFT_WORD).map((part, n) => (n % 2 ? html`<bdi dir="rtl">${part}</bdi>` : part))
);

// The second click of a double click would land on whatever the first one brought up.
export const once = (action) => (event) => event.detail < 2 && action(event);

export const Morphs = ({ morphs, roles = [] }) => html`
  <bdi class="cut">${morphs.map((morph, n) => html`<span class=${roles[n]}>${morph}</span>`)}</bdi>`;

export const WordLink = (row) => html`
  <a href=${address("word", row.word)} data-word=${row.word}><${Morphs} ...${row} /></a>`;

export const Affixes = ({ affixes, role }) => html`
  <span class="affixes ${role}" dir=${directionOf(affixes.join(""))}>
    ${affixes.map((affix, n) => html`${n > 0 && html`.<wbr />`}<bdi>${affix ? affix + (role === "prefix" ? "-" : "") : "∅"}</bdi>`)}
  </span>`;

export const Scrolling = ({ label, children }) => html`
  <div class="scroll" tabindex="0" role="group" aria-label=${label}>${children}</div>`;

// The end of a list that may not be whole. The button stays, or it would take the focus with it.
export function More({ shown, total, noun, onMore }) {
  const wasUsed = useRef(false), isWhole = shown >= total;
  if (isWhole && !wasUsed.current) return null;
  const more = () => {
    wasUsed.current = true;
    if (!isWhole) onMore();
  };
  return html`
    <p class="more note">
      ${isWhole ? "All" : `${whole(shown)} of`} ${counted(total, noun)}
      <button aria-disabled=${isWhole} onClick=${more}>Show more<span class="unseen"> ${noun}s</span></button>
    </p>`;
}

// A list keeps its order while the pointer or the focus is in it. Spread `watch` on its element.
export function useHeld(latest) {
  const [holds, setHolds] = useState({}), held = useRef(latest);
  const isHeld = Boolean(holds.pointer || holds.focus?.contains(document.activeElement));
  if (!isHeld || !held.current?.length) held.current = latest;
  const set = (change) => setHolds((old) => ({ ...old, ...change }));
  const watch = {
    onpointerenter: () => set({ pointer: true }),
    onpointerleave: () => set({ pointer: false }),
    onfocusin: (event) => set({ focus: event.currentTarget }),
  };
  return [held.current, watch, isHeld];
}

// For a word's own shortcuts, which go by the key's place where the layout is not Latin.
export const letterOf = ({ key, code }) => (/^[a-z]$/i.test(key) ? key : /^Key(.)$/.exec(code)?.[1] ?? "").toLowerCase();
