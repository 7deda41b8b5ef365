// Beside the text: the chosen word with its alternatives, or the fields in which it is typed.

import { once, percent, whole } from "../parts.js";
import { html, useLayoutEffect, useRef, useState } from "../preact/standalone.js";
import { address, query, useResource } from "../state.js";
import { MorphemeLink } from "./morpheme.js";

const OFFERED = 6;
const KEYS = [
  ["Enter", "approve, and go on"],
  ["Shift Enter", "approve the sentence"],
  ["1 2 3", "take an alternative"],
  ["E", "type an analysis"],
  ["D", "next doubtful word"],
  ["← → ↑ ↓", "move"],
  ["Ctrl Z", "undo"],
  ["Ctrl S", "save the file"],
];

// Morphemes are at the even places, and the signs between them at the odd ones.
const split = (line) => line.split(/([-=~])/);

function withPiece(line, place, piece, model) {
  const pieces = split(line);
  for (let n = pieces.length; n <= place; n += 1) pieces.push(n % 2 ? split(model)[n] ?? "-" : "?");
  return pieces.with(place, piece).map((own, n) => own || (n < place ? "?" : "")).join("");
}

function Editor({ word, actions }) {
  // What is being typed belongs to the reader, and no new guess replaces it.
  const [typed, setTyped] = useState({ parse: word.parse ?? word.word, gloss: word.gloss ?? "", part_of_speech: word.part_of_speech ?? "" });
  const [caret, setCaret] = useState(null), [marked, setMarked] = useState(-1), [fault, setFault] = useState("");
  const first = useRef(), isGlossOwn = useRef(word.approved);
  useLayoutEffect(() => first.current.select(), []);
  const piece = (field) => split(typed[field])[caret.place]?.replace(/^\?$/, "") ?? "";
  const asked = caret && (caret.field === "gloss" ? { start: piece("gloss"), form: piece("parse"), field: "gloss" } : { start: piece("parse"), field: "form" });
  const offers = useResource(asked && (asked.start || asked.form) ? query("morphemes", { ...asked, n: OFFERED }) : null).value?.morphemes ?? [];

  function follow({ target }) {
    const place = split(target.value.slice(0, target.selectionStart)).length - 1;
    const own = target.name === "part_of_speech" ? null : { field: target.name, place };
    if (own?.field !== caret?.field || own?.place !== caret?.place) setMarked(-1);
    setCaret(own);
  }

  function onInput(event) {
    const { name, value } = event.target;
    isGlossOwn.current ||= name === "gloss";
    setTyped((old) => {
      if (name !== "parse" || isGlossOwn.current) return { ...old, [name]: value };
      // A guessed gloss stays only with the morpheme that it was guessed for.
      const [forms, glosses] = [split(old.parse), split(old.gloss)];
      const gloss = split(value).map((own, n) => (n % 2 ? own : glosses[forms.indexOf(own)] || "?")).join("");
      return { ...old, parse: value, gloss };
    });
    setMarked(-1);
    setFault("");
    follow(event);
  }

  function take({ form, gloss }) {
    const parse = caret.field === "parse" ? withPiece(typed.parse, caret.place, form, "") : typed.parse;
    setTyped({ ...typed, parse, gloss: withPiece(typed.gloss, caret.place, gloss ?? "?", parse) });
    setMarked(-1);
  }

  function onKeyDown(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.isComposing) return;
    if (event.key === "Escape") actions.edit(false);
    else if (step && offers.length) setMarked(Math.max(-1, Math.min(marked + step, offers.length - 1)));
    else if (event.key === "Enter" && offers[marked]) take(offers[marked]);
    else return;
    event.preventDefault();
  }

  function submit(event) {
    event.preventDefault();
    const [parse, gloss, tag] = ["parse", "gloss", "part_of_speech"].map((name) => event.target.elements[name].value.trim());
    const [forms, glosses] = [parse, gloss].map((line) => line.split(/[-=~\s]+/).filter(Boolean).length);
    if (!parse) setFault("Type the morphemes, with a hyphen between them.");
    else if (gloss && forms > 1 && (glosses < forms || split(gloss).length > split(parse).length)) setFault(`There are ${forms} morphemes, so there must be ${forms} glosses.`);
    else actions.choose({ parse, gloss: gloss || null, part_of_speech: tag || null }, "Storing");
  }

  const field = (name, label) => {
    const combobox = name !== "part_of_speech" && {
      role: "combobox",
      "aria-controls": "offers",
      "aria-expanded": caret?.field === name && offers.length > 0,
      "aria-activedescendant": caret?.field === name && offers[marked] ? `offer-${marked}` : null,
    };
    return html`
      <label class="field">${label}
        <input name=${name} value=${typed[name]} ref=${name === "parse" ? first : null} dir="auto" ...${combobox}
          autocomplete="off" autocapitalize="none" spellcheck=${false}
          onInput=${onInput} onFocus=${follow} onKeyUp=${follow} onClick=${follow} />
      </label>`;
  };
  return html`
    <form onSubmit=${submit} onKeyDown=${onKeyDown}>
      ${field("parse", "Morphemes")} ${field("gloss", "Glosses")} ${field("part_of_speech", "Part of speech")}
      <p class="failed" role="alert">${fault}</p>
      <p class="actions"><button class="primary">Store</button><button type="button" onClick=${() => actions.edit(false)}>Cancel</button></p>
      <ul id="offers" role="listbox" aria-label="From your lexicon" hidden=${!offers.length}>
        ${offers.map((offer, n) => html`
          <li id="offer-${n}" role="option" aria-selected=${n === marked} onMouseDown=${(event) => event.preventDefault()} onClick=${() => take(offer)}>
            <bdi>${offer.form}</bdi> <bdi class="gloss">${offer.gloss}</bdi> <span class="note">${whole(offer.count)}</span>
          </li>`)}
      </ul>
      <p class="note hint">Write <code>wa-toto</code>, <code>ako=ng</code>, <code>ta~takbo</code> or <code>${"s<um>ulat"}</code>. ↓ and Enter take a morpheme from your lexicon.</p>
    </form>`;
}

function Choices({ word, actions }) {
  const choice = (key, analysis) => html`
    <li>
      <button class="choice" onClick=${once(() => actions.choose(analysis))}>
        <kbd>${key}</kbd>
        <span><bdi>${analysis.parse}</bdi><bdi class="gloss">${analysis.gloss ?? "?"}</bdi></span>
        <span class="note">${analysis.approved ? "✓ approved" : percent(analysis.probability)}</span>
      </button>
    </li>`;
  const fromTranslation = word.morphemes.filter((own) => own.gloss_is_guess).map((own) => own.gloss);
  return html`
    <ul class="choices">
      ${word.parse && choice("↵", word)}
      ${!word.approved && word.alternatives.map((analysis, n) => choice(n + 1, analysis))}
    </ul>
    ${!word.approved && fromTranslation.length > 0 && html`<p class="note">“${fromTranslation.join("”, “")}” is taken from the translation.</p>`}
    <p class="actions">
      <button onClick=${() => actions.edit()}>Type an analysis</button>
      <button onClick=${once(actions.approveSentence)}>Approve the sentence</button>
    </p>
    <p class="words">
      ${word.morphemes.filter((own) => own.gloss && !own.gloss_is_guess).map((own) => html`<${MorphemeLink} ...${own} />`)}
      <a href=${address("word", word.word)}>Paradigm</a>
    </p>
    <dl class="keys note">${KEYS.map(([key, action]) => html`<dt><kbd>${key}</kbd></dt><dd>${action}</dd>`)}</dl>
    <p class="note hint">
      <span class="sample guess">A guess</span>, <span class="sample guess doubtful">a doubtful guess</span>, and an approved analysis.
    </p>`;
}

export const Inspector = ({ word, isEditing, actions }) => html`
  <section id="inspector" aria-label="The chosen word">
    <p class="headword"><bdi>${word.word}</bdi></p>
    <${isEditing ? Editor : Choices} word=${word} actions=${actions} />
  </section>`;
