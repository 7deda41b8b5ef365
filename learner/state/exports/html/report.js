"use strict";

const SHOWN = 60;
const ROLES = { p: "prefix", m: "stem", s: "suffix" };
const { keepCase, locale, words } = JSON.parse(document.getElementById("lexicon").textContent);
const box = document.getElementById("query");
// The commonest words come first.
const entries = words.map(([morphs, roles, count, root, family, category, confidence, parse, gloss]) => (
  { word: morphs.join(""), key: folded(morphs.join("")), morphs, roles, count, root, family, category, confidence, parse, gloss }
));

// Without what a writer may add or leave out: invisible marks, tatweels, the curl of an apostrophe.
function folded(text) {
  const plain = text.normalize("NFKC").replace(/[\p{Default_Ignorable_Code_Point}\u0640\u07fa]/gu, "").replace(/[’‘ʼ]/g, "'");
  return (keepCase ? plain : plain.toLocaleLowerCase(locale)).normalize("NFC");
}

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

function hasAffix(entry, morph, role) {
  return entry.morphs.some((own, place) => entry.roles[place] === role && folded(own) === morph);
}

// The word itself, then those with its family or its root, then those that hold the letters or the affix.
function matches(query) {
  // A word may be typed as it is printed, with signs between its morphemes.
  const joined = query.replace(/(?<=.)[-‐‑·=~<>](?=.)/gu, "");
  const exact = entries.find(({ key }) => key === query)
    ?? entries.find(({ key, parse }) => key === joined || (parse && folded(parse) === query));
  const isNear = (entry) => entry.family === exact?.family || entry.root === (exact?.root ?? query);
  const holds = (entry) => entry.key.includes(query) || entry.key.includes(joined)
    || (query.startsWith("-") && hasAffix(entry, query.slice(1), "s"))
    || (query.endsWith("-") && hasAffix(entry, query.slice(0, -1), "p"));
  return [...new Set([...(exact ? [exact] : []), ...entries.filter(isNear), ...entries.filter(holds)])];
}

function link(word) {
  const button = element("button", "link", element("bdi", "word", word));
  button.addEventListener("click", () => {
    box.value = word;
    box.focus();
    search(SHOWN);
  });
  return button;
}

function row(entry) {
  const morphs = entry.morphs.flatMap((morph, place) => [
    place ? element("span", "joint", "-") : "",
    element("span", ROLES[entry.roles[place]], morph),
  ]);
  const parse = entry.parse ? [element("bdi", "word", entry.parse), " ", element("bdi", "", entry.gloss ?? "")] : [];
  const made = element(
    "tr", "",
    element("td", "", element("bdi", "word", ...morphs)),
    element("td", "", ...parse),
    element("td", "figure", entry.count.toLocaleString("en")),
    element("td", "", link(entry.root)),
    element("td", "", link(entry.family)),
    element("td", "", entry.category ? link(entry.category) : ""),
    element("td", "figure", entry.confidence === null ? "taught" : `${entry.confidence}%`),
  );
  // For a narrow screen, which has no room for the row of headings.
  ["count", "root", "family", "used like"].forEach((label, n) => (made.cells[n + 2].dataset.label = label));
  return made;
}

function search(most) {
  const query = folded(box.value).trim(), found = query ? matches(query) : [];
  const table = document.getElementById("results"), more = document.getElementById("more");
  table.tBodies[0].replaceChildren(...found.slice(0, most).map(row));
  table.hidden = !found.length;
  more.hidden = found.length <= most;
  more.onclick = () => search(4 * most);
  const count = `${found.length.toLocaleString("en")} ${found.length === 1 ? "word" : "words"}`;
  const rest = found.length > most ? `, of which the first ${most.toLocaleString("en")} are shown` : "";
  document.getElementById("found").textContent = query ? `${count}${rest}.` : "";
}

box.addEventListener("input", () => search(SHOWN));
