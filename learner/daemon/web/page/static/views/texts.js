// The open texts as interlinear sentences, a page at a time, to be checked word by word.

import { clearUndo, current, fail, write } from "../outbox.js";
import { classes, counted, directionOf, letterOf, percent, whole } from "../parts.js";
import { html, useEffect, useLayoutEffect, useMemo, useRef } from "../preact/standalone.js";
import { Refusal, askAgain, go, pause, query, request, state, update, useResource } from "../state.js";
import { Inspector } from "./inspector.js";

const PAGE = 20, NEAR = 5;
const NEAR_MS = 30, FAR_MS = 300;
const IN_DOUBT = 0.7;
// The chosen word of the chosen sentence, which the address names. `open` is the first to check.
const cursor = { position: "open", isEditing: false, takesFocus: true };
addEventListener("hashchange", () => Object.assign(cursor, { position: "open", isEditing: false, takesFocus: true }));

const isOpen = (word) => word.is_word && !word.approved;
const isDoubtful = (word) => isOpen(word) && Boolean(word.parse) && (word.probability < IN_DOUBT || !word.gloss || word.gloss.includes("?"));
const pathOf = (text) => `texts/${text}`;

function approve(text, sentence, pairs, verb = "Approving") {
  const what = pairs.length === 1 ? `${pairs[0][1].parse} ${pairs[0][1].gloss ?? ""}`.trim() : counted(pairs.length, "word");
  const where = `${what} in sentence ${sentence + 1}`;
  write({
    path: pathOf(text),
    label: `${verb} ${where}`,
    done: `Stored ${where}.`,
    place: [text, sentence, pairs[0][0].position],
    items: pairs.map(([{ position, revision }, { parse, gloss, part_of_speech }]) => ({
      key: `text ${text} ${sentence} ${position}`,
      sent: { sentence, position, revision, parse, gloss, part_of_speech },
      shown: { parse, gloss, part_of_speech, approved: true, morphemes: [] },
    })),
  });
}

function moveTo(text, sentence, position, changes = {}) {
  Object.assign(cursor, { position, isEditing: false, takesFocus: true }, changes);
  go(["texts", text, sentence + 1], { replace: true });
}

async function save(text, { name, is_writable }) {
  if (!is_writable) return document.getElementById("download").click();
  while (state.waiting.length && !state.isGone) await pause(50);
  try {
    await request(`${pathOf(text)}/save`, {});
    clearUndo(pathOf(text));
    update({ status: await request("status"), outcome: { entry: { done: `Saved ${name}.` } }, lastWrite: ++state.clock });
  } catch (error) {
    fail(`Saving ${name}`, error instanceof Refusal ? error.message : "the daemon did not answer, so save again when it is back.");
  }
}

function Token({ word, isChosen, onChoose }) {
  if (!word.is_word) return html`<span class="token mark"><bdi>${word.word}</bdi></span>`;
  const standing = word.approved ? "approved" : `${isDoubtful(word) ? "doubtful " : ""}guess, ${percent(word.probability ?? 0)}`;
  return html`
    <button class=${classes({ token: true, guess: !word.approved, doubtful: isDoubtful(word), waiting: word.isWaiting })}
      tabindex=${isChosen ? 0 : -1} aria-current=${isChosen ? "true" : null} onClick=${onChoose}>
      <bdi>${word.word}</bdi>
      <bdi>${word.parse ?? "…"}</bdi>
      <bdi class="gloss">${word.gloss ?? (word.parse ? "?" : "…")}</bdi>
      ${word.part_of_speech && html`<bdi class="tag">${word.part_of_speech}</bdi>`}
      <span class="unseen">${standing}</span>
    </button>`;
}

// It is drawn again only when something that it shows has changed.
function Sentence({ text, sentence: { number, reference, problem, translation, words }, position }) {
  const shown = words.flatMap((own) => [own.word, own.parse, own.gloss, own.part_of_speech, own.approved, own.probability, own.isWaiting]);
  return useMemo(() => html`
    <li class=${classes({ sentence: true, chosen: position !== null })}>
      <p class="reference note">
        ${number + 1}${reference && reference !== String(number + 1) && html` · <bdi>${reference}</bdi>`}
        ${!words.some(isOpen) && html`<span class="good"> ✓ checked</span>`}
        ${problem && html`<span class="failed"> In the file, ${problem}.</span>`}
      </p>
      <div class="line" dir=${directionOf(words.map(({ word }) => word).join(""))}>
        ${words.map((word, n) => html`<${Token} word=${word} isChosen=${n === position} onChoose=${() => moveTo(text, number, n)} />`)}
      </div>
      ${translation && html`<p class="translation" dir="auto">${translation}</p>`}
    </li>`, [JSON.stringify([shown, position, reference, problem, translation])]);
}

function Toolbar({ text, about, number }) {
  const start = number - (number % PAGE), jump = (to) => moveTo(text, Math.max(0, Math.min(to, about.sentences - 1)), "open");
  const submit = (event) => {
    event.preventDefault();
    jump(event.target.elements.sentence.valueAsNumber - 1 || 0);
  };
  return html`
    <div id="toolbar">
      ${state.status.texts.length > 1 ? html`
        <select aria-label="Text" value=${text} onChange=${(event) => moveTo(Number(event.target.value), 0, "open", { takesFocus: false })}>
          ${state.status.texts.map(({ name }, n) => html`<option value=${n}>${name}</option>`)}
        </select>` : html`<h2><bdi>${about.name}</bdi></h2>`}
      <span id="progress" class="note">${whole(about.finished)} of ${counted(about.sentences, "sentence")} checked</span>
      <form onSubmit=${submit}>
        <button type="button" aria-label="Previous page" aria-disabled=${!start} onClick=${() => start && jump(start - PAGE)}>‹</button>
        <input name="sentence" type="number" min="1" max=${about.sentences} aria-label="Go to sentence"
          placeholder="${start + 1}–${Math.min(start + PAGE, about.sentences)}" />
        <button type="button" aria-label="Next page" aria-disabled=${start + PAGE >= about.sentences}
          onClick=${() => start + PAGE < about.sentences && jump(start + PAGE)}>›</button>
      </form>
      ${about.first_open !== null && html`<button onClick=${() => jump(about.first_open)}>First unchecked</button>`}
      <span class="actions">
        <span id="unsaved" class="note">${about.unsaved ? `${counted(about.unsaved, "word")} not yet in the file` : "The file is up to date"}</span>
        ${about.is_writable && html`<button class="primary" onClick=${() => save(text, about)}>Save</button>`}
        <a id="download" href="api/${pathOf(text)}/file" download>Download</a>
      </span>
    </div>`;
}

export function Texts({ parts }) {
  const { texts } = state.status, list = useRef(), undone = useRef(state.outcome);
  const text = texts[parts[0]] ? Number(parts[0]) : 0, about = texts[text];
  const asked = parts[1] ? Math.floor(parts[1]) - 1 || 0 : about.first_open ?? 0;
  const number = Math.max(0, Math.min(asked, about.sentences - 1)), start = number - (number % PAGE);
  const page = useResource(query(pathOf(text), { start, n: PAGE, at: number }), { keep: true }), { error, at } = page;
  const value = page.value?.start === start && page.value.text === text ? page.value : null;
  // The daemon renews a sentence or two for each request, those in view first.
  useLayoutEffect(() => {
    if (!value?.outdated.length) return undefined;
    const isNear = value.outdated[0] >= number && value.outdated[0] < number + NEAR;
    const timer = setTimeout(askAgain, isNear ? NEAR_MS : FAR_MS, page);
    return () => clearTimeout(timer);
  }, [value]);
  const sentences = (value?.sentences ?? []).map((own, n) => ({
    ...own,
    number: start + n,
    words: own.words.map((word, position) => ({ ...current(`text ${text} ${start + n} ${position}`, word, at), position, sentence: start + n })),
  }));
  const words = sentences.flatMap((own) => own.words.filter((word) => word.is_word));
  const own = words.filter((word) => word.sentence === number);
  const named = { open: own.find(isOpen), last: own.at(-1) }[cursor.position] ?? own[0];
  const chosen = own.find((word) => word.position === cursor.position) ?? named ?? words.find((word) => word.sentence > number);
  if (chosen?.sentence === number) cursor.position = chosen.position;

  function seek(test, step = 1) {
    const place = words.indexOf(chosen);
    const found = step > 0 ? words.slice(place + 1).find(test) : words.slice(0, place).findLast(test);
    const beyond = step > 0 ? start + PAGE : start - 1;
    if (found) moveTo(text, found.sentence, found.position);
    else if (beyond >= 0 && beyond < about.sentences) moveTo(text, beyond, step > 0 ? "open" : "last");
    else moveTo(text, chosen.sentence, chosen.position);
  }

  const actions = {
    choose(analysis, verb) {
      if (!analysis.parse) return;
      if (verb || !chosen.approved || analysis !== chosen) {
        approve(text, chosen.sentence, [[chosen, { part_of_speech: chosen.part_of_speech, ...analysis }]], verb);
      }
      seek(isOpen);
    },
    approveSentence() {
      const open = words.filter((word) => word.sentence === chosen.sentence && isOpen(word));
      if (open.some((word) => !word.parse)) return;
      if (open.length) approve(text, chosen.sentence, open.map((word) => [word, word]));
      seek((word) => word.sentence > chosen.sentence && isOpen(word));
    },
    edit: (isEditing = true) => moveTo(text, chosen.sentence, chosen.position, { isEditing, takesFocus: !isEditing }),
  };

  function onKeyDown(event) {
    if (!chosen || event.ctrlKey || event.metaKey || event.altKey) return;
    const right = getComputedStyle(event.target).direction === "rtl" ? -1 : 1, any = () => true;
    const alternative = chosen.alternatives[/^(?:Digit|Numpad)([1-9])$/.exec(event.code)?.[1] - 1];
    const previous = words.findLast((word) => word.sentence < chosen.sentence)?.sentence;
    const action = {
      ArrowRight: () => seek(any, right),
      ArrowLeft: () => seek(any, -right),
      ArrowDown: () => seek((word) => word.sentence > chosen.sentence),
      ArrowUp: () => (previous === undefined ? seek(() => false, -1) : moveTo(text, previous, "open")),
      // A key that is held down must not approve words that nobody has read.
      Enter: () => event.repeat || (event.shiftKey ? actions.approveSentence() : actions.choose(chosen)),
      " ": actions.edit,
      F2: actions.edit,
      e: actions.edit,
      d: () => seek(isDoubtful),
    }[letterOf(event) || event.key] ?? (alternative && (() => event.repeat || actions.choose(alternative)));
    if (!action) return;
    event.preventDefault();
    action();
  }

  useLayoutEffect(() => {
    const token = list.current.querySelector(".token[aria-current]");
    if (!token || !cursor.takesFocus) return;
    cursor.takesFocus = false;
    token.focus({ preventScroll: true });
    token.closest("li").scrollIntoView({ block: "nearest" });
    token.scrollIntoView({ block: "nearest", inline: "nearest" });
  });
  useEffect(() => {
    const { entry } = state.outcome ?? {};
    if (state.outcome !== undone.current && entry?.isInverse && entry.place) moveTo(...entry.place);
    else if (!parts[1]) go(["texts", text, number + 1], { replace: true });
    undone.current = state.outcome;
  }, [state.outcome, parts[1]]);
  useLayoutEffect(() => {
    const onKey = (event) => {
      if (!(event.ctrlKey || event.metaKey) || letterOf(event) !== "s") return;
      event.preventDefault();
      save(text, about);
    };
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  }, [text]);
  useLayoutEffect(() => () => Object.assign(cursor, { isEditing: false, takesFocus: true }), []);

  return html`
    <${Toolbar} text=${text} about=${about} number=${number} />
    ${[error, ...about.notices].filter(Boolean).map((notice) => html`<p class="failed">${notice}</p>`)}
    <div id="workbench">
      <ol id="sentences" class="sentences" ref=${list} onKeyDown=${onKeyDown} aria-busy=${!value}>
        ${sentences.map((sentence) => html`
          <${Sentence} key="${text} ${sentence.number}" text=${text} sentence=${sentence}
            position=${sentence.number === chosen?.sentence ? chosen.position : null} />`)}
      </ol>
      ${chosen && html`<${Inspector} key="${text} ${chosen.sentence} ${chosen.position}" word=${chosen} isEditing=${cursor.isEditing} actions=${actions} />`}
    </div>`;
}
