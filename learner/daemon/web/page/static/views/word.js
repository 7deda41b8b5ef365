// One word: its analysis, its family and paradigm, and the votes on its best hypotheses.

import { BoundaryEditor } from "../boundaries.js";
import { VOTERS } from "../glossary.js";
import { current } from "../outbox.js";
import { More, Morphs, Scrolling, WordLink, counted, isolated, percent, whole } from "../parts.js";
import { html, useState } from "../preact/standalone.js";
import { address, query, state, useResource } from "../state.js";
import { MorphemeLink } from "./morpheme.js";

const HYPOTHESES_SHOWN = 4, STEP = 40;
const signed = new Intl.NumberFormat("en", { minimumFractionDigits: 2, maximumFractionDigits: 2, signDisplay: "exceptZero" });

function Votes({ hypotheses }) {
  const shown = hypotheses.slice(0, HYPOTHESES_SHOWN);
  const largest = Math.max(...shown.flatMap(({ votes }) => Object.values(votes).map(Math.abs))) || 1;
  const cell = (vote) => (vote == null ? html`<td class="number note">abstains</td>` : html`
    <td class="number ${vote < 0 ? "against" : "for"}" style=${{ "--share": `${(90 * Math.abs(vote)) / largest}%` }}>${signed.format(vote)}</td>`);
  return html`
    <${Scrolling} label="Votes">
      <table class="votes">
        <thead><tr><th>Voter</th>${shown.map(({ morphs }) => html`<th class="number"><${Morphs} morphs=${morphs} /></th>`)}<th>What it weighs</th></tr></thead>
        <tbody>
          ${Object.keys(shown[0].votes).map((voter) => html`
            <tr><th scope="row">${voter}</th>${shown.map(({ votes }) => cell(votes[voter]))}<td class="note">${VOTERS[voter] ?? "A plugin's own evidence."}</td></tr>`)}
        </tbody>
        <tfoot>
          <tr><th scope="row">total</th>${shown.map(({ total }) => html`<td class="number">${signed.format(total)}</td>`)}<td class="note">The weighted votes, less any cost for each boundary.</td></tr>
          <tr><th scope="row">proposed by</th>${shown.map(({ proposed_by }) => html`<td class="number note">${proposed_by.join(", ")}</td>`)}<td /></tr>
        </tfoot>
      </table>
    <//>`;
}

function Paradigm({ word }) {
  const { value, error } = useResource(query("paradigm", { word }));
  const row = ({ features, form, count, status, probability }) => html`
    <tr>
      <th scope="row">${isolated(features)}</th>
      <td class=${status}>${status === "predicted" && "°"}<a href=${address("word", form)}><bdi>${form}</bdi></a></td>
      <td class="note number">${status === "predicted" ? percent(probability) : count ? `${whole(count)}×` : status}</td>
    </tr>`;
  return html`
    <section aria-busy=${!value && !error}>
      <h2>Paradigm${value && html` of <bdi>${value.lemma}</bdi>`}</h2>
      <p class="note">${error ?? "An attested form has its count. One marked ° is only predicted."}</p>
      <table id="paradigm"><tbody>${value?.forms.map(row)}</tbody></table>
      ${value?.gaps.length > 0 && html`
        <p class="note">${isolated(`It has no regular form with ${value.gaps.join(", ")}, though it is common, so it may be irregular.`)}</p>`}
    </section>`;
}

function Card({ found, at, onMore }) {
  const now = current(`word ${found.word}`, found, at);
  // After a write, the rest of the card describes the old analysis until the daemon answers.
  const isCurrent = now === found;
  const attested = found.count ? `attested ${found.count === 1 ? "once" : counted(found.count, "time")}` : "not attested";
  const facts = [
    ["Morphemes", html`<span class="words">${found.morphemes.map((own) => (own.gloss ? html`<${MorphemeLink} ...${own} />` : html`<bdi>${own.form}</bdi>`))}</span>`],
    ["Root", found.root !== found.word && html`<bdi>${found.root}</bdi>`],
    ["Family", html`
      <div class="words relatives">
        ${found.relatives.map((own) => html`<${WordLink} key=${own.word} ...${own} />`)}
        ${!found.relatives.length && html`<bdi>${found.family}</bdi>`}
        <${More} shown=${found.relatives.length} total=${found.relative_count} noun="word" onMore=${onMore} />
      </div>`],
    ["Suffixes of its stem", html`<span class="affixes suffix">${isolated(found.signature)}</span>`],
    ["Prefixes", found.prefix_signature !== "∅" && html`<span class="affixes prefix">${isolated(found.prefix_signature)}</span>`],
    ["Category", found.category && html`<span class="note">the words that stand in the same contexts as </span><bdi>${found.category}</bdi>`],
  ];
  const hasChanged = !found.is_given && found.hypotheses[0]?.morphs.join() !== found.morphs.join();
  return html`
    <div class="columns">
      <section id="answer">
        <p class="headword"><${Morphs} morphs=${now.morphs} roles=${isCurrent ? found.roles : []} /></p>
        <p class="note">${attested}${now.taught || (isCurrent && found.is_given) ? ", taught" : isCurrent && `, a guess with confidence ${percent(found.confidence)}`}</p>
        ${state.status.allows_teaching && html`<ul class="editors"><${BoundaryEditor} key=${found.word} row=${found} at=${at} hasLink=${false} /></ul>`}
        <div hidden=${!isCurrent}>
          <dl>${facts.map(([name, value]) => value && html`<dt>${name}</dt><dd>${value}</dd>`)}</dl>
          <ul class="reasons">${found.reasons.map((reason) => html`<li>${isolated(reason)}</li>`)}</ul>
        </div>
      </section>
      ${isCurrent && html`<${Paradigm} word=${found.word} />`}
    </div>
    ${isCurrent && found.hypotheses.length > 0 && html`
      <section>
        <h2>How the voters weigh the best analyses</h2>
        ${hasChanged && html`<p class="note">The vote was taken just now; the stored boundaries come from an earlier one.</p>`}
        <${Votes} hypotheses=${found.hypotheses} />
      </section>`}`;
}

function LookUp({ word }) {
  const [relatives, setRelatives] = useState(STEP);
  const { value, error, at } = useResource(query("word", { word, relatives }), { keep: true });
  if (value) return html`<${Card} found=${value} at=${at} onMore=${() => setRelatives(4 * relatives)} />`;
  const waiting = state.isGone ? "will be analysed when the daemon is back" : "is being analysed";
  return html`<section id="answer" aria-live="polite">“<bdi>${word}</bdi>” ${error ? `was not analysed: ${error}` : waiting}.</section>`;
}

export const Word = ({ parts: [word] }) => html`<${LookUp} key=${word} word=${word} />`;
