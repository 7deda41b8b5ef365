// The grammar: the taught morphemes, and the signatures that were learned.

import { Affixes, More, useHeld, whole } from "../parts.js";
import { html, useState } from "../preact/standalone.js";
import { address, query, useResource } from "../state.js";
import { MorphemeLink } from "./morpheme.js";

const STEP = 30, STEMS_AT_FIRST = 6, STEMS_SENT = 60;

function Signature({ affixes, size, stems, collapsed, role, needStems }) {
  const [n, setN] = useState(STEMS_AT_FIRST);
  const more = () => {
    setN(10 * n);
    needStems(Math.min(10 * n, size));
  };
  return html`
    <tr>
      <th scope="row"><${Affixes} affixes=${affixes} role=${role} /></th>
      <td class="number">${whole(size)}</td>
      <td>
        <div class="words">
          ${stems.slice(0, n).map(({ stem, example }) => html`<a key=${stem} href=${address("word", example)}><bdi>${stem}</bdi></a>`)}
          <${More} shown=${Math.min(n, stems.length)} total=${size} noun="stem" onMore=${more} />
        </div>
        ${collapsed.length > 0 && html`
          <p class="collapsed note">
            takes in${" "}${collapsed.map((own, place) => html`${place > 0 && ", "}<${Affixes} affixes=${own.affixes} role=${role} />${`\u00a0(${own.size})`}`)}
          </p>`}
      </td>
    </tr>`;
}

function Signatures() {
  const [n, setN] = useState(STEP), [stems, setStems] = useState(STEMS_SENT);
  const { value, error } = useResource(query("signatures", { n, stems }), { keep: true });
  const sides = value ? [[value, "suffix"], [value.prefixes, "prefix"]] : [];
  const rows = new Map(sides.flatMap(([side, role]) => side.signatures.map((own) => [`${role} ${own.affixes}`, { ...own, role }])));
  // The largest n of all are among the largest n of each side.
  const [keys, watch] = useHeld([...rows.keys()].sort((a, b) => rows.get(b).size - rows.get(a).size).slice(0, n));
  const total = sides.reduce((sum, [side]) => sum + side.total, 0);
  return html`
    <section>
      <h2>Signatures, the largest first</h2>
      <p class="note">A signature is a set of affixes, with the stems that take just those. ∅ is the bare stem.</p>
      ${error && html`<p class="failed">${error}</p>`}
      ${value && !total && html`<p>None yet: no stem is attested with two affixes.</p>`}
      <table hidden=${!total}>
        <thead><tr><th>Affixes</th><th class="number">Stems</th><th>Commonest first</th></tr></thead>
        <tbody id="signatures" ...${watch}>
          ${keys.filter((key) => rows.has(key)).map((key) => html`
            <${Signature} key=${key} ...${rows.get(key)} needStems=${(count) => setStems(Math.max(count, stems))} />`)}
        </tbody>
      </table>
      <${More} shown=${keys.length} total=${total} noun="signature" onMore=${() => setN(3 * n)} />
    </section>`;
}

function Lexicon() {
  const [n, setN] = useState(2 * STEP), [typed, setTyped] = useState("");
  const { value } = useResource(query("morphemes", { n, start: typed }), { keep: true });
  return value && (value.total > 0 || typed || value.start) && html`
    <section>
      <h2>Your morphemes, the commonest first</h2>
      <label class="field">Form or gloss <input type="search" dir="auto" onInput=${(event) => setTyped(event.target.value)} /></label>
      <ul id="morphemes">
        ${value.morphemes.map((own) => html`
          <li key="${own.form} ${own.gloss}"><${MorphemeLink} ...${own} /> <span class="note">${whole(own.count)}</span></li>`)}
      </ul>
      <${More} shown=${value.morphemes.length} total=${value.total} noun="morpheme" onMore=${() => setN(4 * n)} />
    </section>`;
}

export const Grammar = () => html`<${Lexicon} /><${Signatures} />`;
