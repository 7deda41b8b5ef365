// Asks the daemon what is new, and says so when it no longer answers.

import { showCharts } from "./charts.js";
import { byId, get, label, linkTo, make, whole, wordButton } from "./dom.js";
import { startSearch } from "./search.js";
import { showTeaching, startTeaching } from "./teach.js";

const STEMS_AT_FIRST = 5;
const PATIENCE_SECONDS = 15;
const unfolded = new Set();
let lastAnswer = null;
let newest = new Set();

function showState(kind, text) {
  document.body.className = kind;
  document.title = kind === "gone" ? "morph-learner (gone)" : "morph-learner";
  if (byId("state").textContent !== text) byId("state").textContent = text;
}

function showStatus(status) {
  byId("totals").textContent = [
    `${whole(status.utterances)} utterances`,
    `${whole(status.tokens)} tokens`,
    status.age && `heard up to age ${status.age}`,
    `${status.profile} profile`,
  ].filter(Boolean).join(" · ");
  const doing = status.tokens_per_second ? "Learning" : "Waiting for input";
  if (status.input_ended) showState("", "The input has ended");
  else showState("live", status.tasks.length ? `Running ${status.tasks.join(", ")}` : doing);
}

function showNewest(entries) {
  const buttons = entries.map(wordButton);
  buttons.forEach((button) => button.classList.toggle("fresh", !newest.has(button.dataset.word)));
  newest = new Set(entries.map(({ word }) => word));
  byId("newest").replaceChildren(...(entries.length ? buttons : [make("span", "note", "None yet.")]));
}

function signatureRow(signature) {
  const { affixes, size, stems, collapsed, role } = signature;
  const name = label(affixes, role), isOpen = unfolded.has(name);
  const shown = isOpen ? stems : stems.slice(0, STEMS_AT_FIRST);
  const list = make("p", "words", ...shown.map((s) => linkTo(s.example, make("button", "", s.stem))));
  const members = collapsed.map((member) => `${label(member.affixes, role)}\u00a0(${member.size})`);
  const row = make("tr", "",
    make("td", "", make("p", `affixes ${role ?? ""}`, name)),
    make("td", "number", whole(size)),
    make("td", "", list));
  if (members.length) row.lastChild.append(make("p", "collapsed", `takes in ${members.join(", ")}`));
  if (stems.length > STEMS_AT_FIRST) {
    list.append(make("button", "more", isOpen ? "fewer" : "more"));
    list.lastChild.addEventListener("click", () => {
      if (!unfolded.delete(name)) unfolded.add(name);
      row.replaceWith(signatureRow(signature));
    });
  }
  return row;
}

function showSignatures({ prefixes = { total: 0, signatures: [] }, ...suffixes }) {
  const total = suffixes.total + prefixes.total;
  const signatures = [...suffixes.signatures, ...prefixes.signatures.map((each) => ({ ...each, role: "prefix" }))]
    .sort((a, b) => b.size - a.size);
  const none = "none yet: no stem has been heard with two affixes";
  const some = total > signatures.length ? `the largest ${signatures.length} of ` : "";
  byId("signature-count").textContent = total ? some + whole(total) : none;
  byId("signatures").replaceChildren(...signatures.map(signatureRow));
}

// Redrawing what has not changed would drop the reader's selection and focus.
function whenChanged(show) {
  let shown;
  return (value) => {
    if (shown !== (shown = JSON.stringify(value))) show(value);
  };
}

async function repeat(seconds, step, onFailure) {
  for (;;) {
    await step().catch(onFailure);
    await new Promise((resume) => setTimeout(resume, 1000 * seconds));
  }
}

const updateNewest = whenChanged(showNewest), updateSignatures = whenChanged(showSignatures);

startSearch();
startTeaching();
repeat(1, async () => {
  const [status, history] = await Promise.all(["status", "history"].map((r) => get(r, PATIENCE_SECONDS)));
  lastAnswer = new Date();
  showStatus(status);
  showCharts(history, status);
  updateNewest(status.newest);
  showTeaching(status);
}, () => {
  const when = lastAnswer ? ` It last answered at ${lastAnswer.toLocaleString()}.` : "";
  showState("gone", `The daemon has gone.${when}`);
});
repeat(2, async () => updateSignatures(await get("signatures", 4 * PATIENCE_SECONDS)), () => {});
