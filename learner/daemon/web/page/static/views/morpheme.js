// One morpheme: its variants, its other glosses, and a concordance of the taught sentences.

import { More, classes, counted, directionOf, whole } from "../parts.js";
import { html, useState } from "../preact/standalone.js";
import { address, query, useResource } from "../state.js";

const STEP = 20;
const CITED = { prefix: "%-", suffix: "-%", infix: "<%>", reduplicant: "%~" };

const cited = (form, kind) => (CITED[kind] ?? "%").replace("%", () => form);

export const MorphemeLink = ({ form, gloss, kind }) => html`
  <a class="morpheme" href=${address("morpheme", form, ...gloss ? [gloss] : [])}>
    <bdi class=${kind === "root" ? "stem" : kind}>${cited(form, kind)}</bdi> <bdi class="gloss">${gloss ?? "?"}</bdi>
  </a>`;

function Line({ words, translation, reference, name, text, sentence }) {
  const place = `${name}, ${reference ?? sentence + 1}`;
  return html`
    <li class="sentence">
      <p class="reference note">${text === null ? place : html`<a href=${address("texts", text, sentence + 1)}>${place}</a>`}</p>
      <div class="line" dir=${directionOf(words.map(({ word }) => word).join(""))}>
        ${words.map(({ word, parse, gloss, is_hit }) => html`
          <span class=${classes({ token: true, hit: is_hit })}><bdi>${word}</bdi><bdi>${parse}</bdi><bdi class="gloss">${gloss}</bdi></span>`)}
      </div>
      ${translation && html`<p class="translation" dir="auto">${translation}</p>`}
    </li>`;
}

export function Morpheme({ parts: [form, gloss = ""] }) {
  const [n, setN] = useState(STEP), { value } = useResource(query("morpheme", { form, gloss, n }), { keep: true });
  if (value?.form !== form || (value.gloss ?? "") !== gloss) return null;
  const others = (title, list) => list.length > 0 && html`
    <dt>${title}</dt>
    <dd class="words">${list.map((own) => html`<span><${MorphemeLink} ...${own} /><sub>${whole(own.count)}</sub></span>`)}</dd>`;
  return html`
    <section>
      <p class="headword"><bdi class=${value.kind}>${cited(form, value.kind)}</bdi> <bdi class="gloss">${gloss}</bdi></p>
      <p class="note">${value.count ? `A ${value.kind}, taught ${counted(value.count, "time")}.`.replace("A i", "An i") : "Nobody has taught this morpheme."}</p>
      <dl>
        ${value.variants.length > 0 && html`
          <dt>Variants</dt>
          <dd id="variants" class="words">
            ${value.variants.map(({ letters, count, example }) => html`
              <span><bdi>${letters || "∅"}</bdi><sub>${whole(count)}</sub> <span class="note">in </span><a href=${address("word", example)}><bdi>${example}</bdi></a></span>`)}
          </dd>`}
        ${others("Same form", value.same_form)}
        ${others("Same gloss", value.same_gloss)}
      </dl>
    </section>
    ${value.total > 0 && html`
      <section>
        <h2>Concordance: ${counted(value.total, "sentence")}</h2>
        <ol id="concordance" class="sentences">${value.sentences.map((line) => html`<${Line} ...${line} />`)}</ol>
        <${More} shown=${value.sentences.length} total=${value.total} noun="sentence" onMore=${() => setN(3 * n)} />
      </section>`}`;
}
