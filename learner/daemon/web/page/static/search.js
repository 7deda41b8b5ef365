// The search box: a word's cuts, its family, and the votes on its best hypotheses.

import { byId, cutWord, get, make, reasonFor, whole, wordButton } from "./dom.js";
import { correctionButton } from "./teach.js";

const HYPOTHESES_SHOWN = 4;
const PATIENCE_SECONDS = 120;
const signed = new Intl.NumberFormat("en", {
  minimumFractionDigits: 2, maximumFractionDigits: 2, signDisplay: "exceptZero",
});
let latest = 0;

function voteCell(vote, largest) {
  if (vote === null) return make("td", "number note", "abstains");
  const cell = make("td", `number ${vote < 0 ? "against" : "for"}`, signed.format(vote));
  cell.style.setProperty("--share", `${(90 * Math.abs(vote)) / largest}%`);
  return cell;
}

function votes(all) {
  const shown = all.slice(0, HYPOTHESES_SHOWN);
  const row = (name, cell) => make("tr", "", make("th", "", name), ...shown.map(cell));
  const sizes = shown.flatMap((hypothesis) => Object.values(hypothesis.votes).map(Math.abs));
  const largest = Math.max(...sizes) || 1;
  return make("table", "votes",
    make("thead", "", row("", ({ morphs }, n) => make("th", n ? "" : "winner", morphs.join("·")))),
    make("tbody", "", ...Object.keys(shown[0].votes).map((voter) => (
      row(voter, (hypothesis) => voteCell(hypothesis.votes[voter], largest))
    ))),
    make("tfoot", "",
      row("total", ({ total }) => make("td", "number", signed.format(total))),
      row("proposed by", ({ proposed_by }) => make("td", "number", proposed_by.join(", ")))));
}

function describe(found) {
  const heard = ["not heard", "heard once"][found.count] ?? `heard ${whole(found.count)} times`;
  const relatives = found.relatives.length ? found.relatives.map(wordButton) : [found.family];
  const facts = [
    ["Family", make("p", "words relatives", ...relatives)],
    ["Root", found.root !== found.word && found.root],
    ["Signature", make("span", "affixes", found.signature)],
    ["Prefixes", found.prefix_signature !== "∅" && make("span", "affixes prefix", found.prefix_signature)],
    ["Category", found.category],
  ].filter(([, value]) => value);
  const hasChanged = !found.taught && found.hypotheses[0].morphs.join() !== found.morphs.join();
  const basis = found.taught ? "taught" : `confidence ${Math.round(100 * found.confidence)}%`;
  return [
    correctionButton(found),
    cutWord(found),
    make("span", "note", `${heard}, ${basis}`),
    make("dl", "", ...facts.flatMap(([name, value]) => [make("dt", "", name), make("dd", "", value)])),
    make("ul", "reasons", ...found.reasons.map((reason) => make("li", "", reason))),
    make("div", "scroll", votes(found.hypotheses)),
    make("p", "note", "A total weighs the votes, less any cost that the profile sets on each cut."),
    hasChanged ? make("p", "note", "The vote was taken just now; the stored cuts come from an earlier one.") : "",
  ];
}

async function lookUp(word) {
  const answer = byId("answer"), own = ++latest;
  answer.ariaBusy = "true";
  let nodes;
  try {
    nodes = describe(await get(`word?${new URLSearchParams({ word })}`, PATIENCE_SECONDS));
  } catch (error) {
    nodes = [make("p", "note", `“${word}” was not analysed: ${reasonFor(error)}.`)];
  }
  if (own !== latest) return;
  answer.replaceChildren(...nodes);
  answer.ariaBusy = "false";
}

export function startSearch() {
  byId("search").addEventListener("submit", (event) => {
    event.preventDefault();
    lookUp(byId("query").value);
  });
  document.addEventListener("click", ({ target }) => {
    const word = target.closest("[data-word]")?.dataset.word;
    if (!word) return;
    byId("query").value = word;
    byId("search").scrollIntoView({ block: "nearest" });
    lookUp(word);
  });
}
