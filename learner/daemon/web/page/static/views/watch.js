// Watching the learner: its totals, its charts, and the words that have just arrived.

import { Charts } from "../charts.js";
import { WordLink, counted, useHeld } from "../parts.js";
import { html } from "../preact/standalone.js";
import { state, useResource } from "../state.js";
import { useRows } from "./teach.js";

function Newest() {
  const [held, watch, isHeld] = useHeld(state.status.newest);
  const [fresh] = useRows(isHeld ? held.map(({ word }) => word) : null);
  const rows = held.map((row) => (isHeld && fresh.find(({ word }) => word === row.word)) || row);
  return html`
    <section>
      <h2>
        The newest words${isHeld && ", held still while you are here"}
        <small><span class="prefix">prefix</span> <span class="stem">stem</span> <span class="suffix">suffix</span></small>
      </h2>
      <p id="newest" class="words" ...${watch}>
        ${rows.map((row) => html`<${WordLink} key=${row.word} ...${row} />`)}
        ${!rows.length && html`<span class="note">None yet.</span>`}
      </p>
    </section>`;
}

export function Watch() {
  const { status } = state;
  const { value: history } = useResource(`history?at=${status.seconds}`, { keep: true });
  const totals = [
    counted(status.utterances, "utterance"),
    counted(status.tokens, "token"),
    status.age && `up to the age of ${status.age}`,
    `${status.profile} profile`,
  ];
  return html`
    <p id="totals" class="note">${totals.filter(Boolean).join(" · ")}</p>
    ${history && html`<${Charts} history=${history} status=${status} />`}
    <${Newest} />`;
}
