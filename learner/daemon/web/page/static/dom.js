// Everything is built from nodes, never from markup, so corpus text stays text.

export const byId = (id) => document.getElementById(id);

export function make(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

export const whole = (number) => Math.round(number).toLocaleString("en");

export const label = (affixes, role) => (
  affixes.map((affix) => (affix ? affix + (role === "prefix" ? "-" : "") : "∅")).join(".")
);

export function cutWord({ morphs, roles }, tag = "span") {
  const node = make(tag, "cut", ...morphs.map((morph, n) => make("span", roles[n], morph)));
  node.dir = "auto";
  return node;
}

// A click on it looks the word up.
export function linkTo(word, button) {
  button.dataset.word = word;
  return button;
}

export const wordButton = (entry) => linkTo(entry.word, cutWord(entry, "button"));

class Refusal extends Error {}

async function request(route, seconds, options) {
  const response = await fetch(`api/${route}`, { ...options, signal: AbortSignal.timeout(1000 * seconds) });
  if (!response.ok) throw new Refusal(await response.text());
  return response.json();
}

export const get = (route, seconds) => request(route, seconds, {});

export const post = (route, seconds, value) => request(route, seconds, {
  method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(value),
});

export const reasonFor = (error) => (error instanceof Refusal ? error.message.trim() : "the daemon does not answer");
