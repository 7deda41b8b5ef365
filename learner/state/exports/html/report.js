"use strict";

const SHOWN = 60;
const ROLES = { p: "prefix", m: "stem", s: "suffix" };
const { keepCase, locale, words } = JSON.parse(document.getElementById("lexicon").textContent);
// The commonest words come first.
const entries = words.map(([morphs, roles, count, root, family, category, confidence]) => (
  { word: morphs.join(""), morphs, roles, count, root, family, category, confidence }
));

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

function hasAffix(entry, morph, role) {
  return entry.morphs.some((own, place) => own === morph && entry.roles[place] === role);
}

// The word itself, then the rest of its family, then the words that hold the letters or the affix.
function matches(query) {
  const exact = entries.find((entry) => entry.word === query);
  const isNear = (entry) => entry.family === exact?.family || entry.root === query;
  const holds = (entry) => entry.word.includes(query)
    || (query.startsWith("-") && hasAffix(entry, query.slice(1), "s"))
    || (query.endsWith("-") && hasAffix(entry, query.slice(0, -1), "p"));
  return [...new Set([...(exact ? [exact] : []), ...entries.filter(isNear), ...entries.filter(holds)])];
}

function row(entry) {
  const morphs = entry.morphs.flatMap((morph, place) => [
    place ? element("span", "joint", "-") : "",
    element("span", ROLES[entry.roles[place]], morph),
  ]);
  const names = [entry.root, entry.family, entry.category ?? ""];
  return element(
    "tr", "",
    element("td", "", element("bdi", "word", ...morphs)),
    element("td", "figure", entry.count.toLocaleString("en")),
    ...names.map((name) => element("td", "", element("bdi", "word", name))),
    element("td", "figure", `${entry.confidence}%`),
  );
}

function search(typed) {
  const text = typed.trim().replaceAll("’", "'");
  const query = (keepCase ? text : text.toLocaleLowerCase(locale)).normalize("NFC");
  const found = query ? matches(query) : [];
  const table = document.getElementById("results");
  table.tBodies[0].replaceChildren(...found.slice(0, SHOWN).map(row));
  table.hidden = !found.length;
  const count = `${found.length.toLocaleString("en")} ${found.length === 1 ? "word" : "words"}`;
  const rest = found.length > SHOWN ? `, of which the first ${SHOWN} are shown` : "";
  document.getElementById("found").textContent = query ? `${count}${rest}.` : "";
}

document.getElementById("query").addEventListener("input", (event) => search(event.target.value));
