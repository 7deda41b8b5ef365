// The frame around every view: where to go, the search box, and what became of each write.

import { dismiss, resume, undo } from "./outbox.js";
import { classes, counted, isolated, letterOf } from "./parts.js";
import { html, render, useLayoutEffect, useRef } from "./preact/standalone.js";
import { address, go, start, state } from "./state.js";
import { Grammar } from "./views/grammar.js";
import { Morpheme } from "./views/morpheme.js";
import { Teach, describeLesson } from "./views/teach.js";
import { Texts } from "./views/texts.js";
import { Watch } from "./views/watch.js";
import { Word } from "./views/word.js";

const VIEWS = {
  texts: { title: "Texts", view: Texts, isOffered: ({ texts }) => texts.length },
  teach: { title: "Teach words", view: Teach, isOffered: ({ allows_teaching }) => allows_teaching },
  grammar: { title: "Grammar", view: Grammar, isOffered: () => true },
  watch: { title: "Watch", view: Watch, isOffered: () => true },
  word: { title: "Word", view: Word },
  morpheme: { title: "Morpheme", view: Morpheme },
};
// Where the reader last was in each view.
const places = {};

function activity({ status, isGone, lastAnswer }) {
  if (isGone) return `The daemon has gone.${lastAnswer ? ` It last answered at ${lastAnswer.toLocaleString()}.` : ""}`;
  if (!status) return "Connecting…";
  if (status.tasks.length) return `Running ${status.tasks.join(", ")}`;
  if (status.input_ended) return status.texts.length ? "Ready" : "The input has ended";
  return status.tokens_per_second ? "Learning" : "Waiting for input";
}

function Search() {
  const submit = (event) => {
    event.preventDefault();
    go(["word", event.target.elements.query.value.trim()]);
  };
  return html`
    <form id="search" role="search" onSubmit=${submit}>
      <input id="query" type="search" dir="auto" aria-label="Word" required placeholder="Look up any word ( / )"
        autocomplete="off" autocapitalize="none" spellcheck=${false} />
      <button>Analyse</button>
    </form>`;
}

function describe(outcome) {
  const { entry } = outcome;
  const own = entry.isInverse ? `Undone: ${entry.undoes}.` : entry.done;
  return "changed_count" in outcome ? `${own} ${describeLesson(outcome)}` : own;
}

function Messages() {
  const { waiting, failures, outcome, isGone } = state, step = state.undo.at(-1);
  const kept = isGone ? " They are kept in this tab, and will be sent when the daemon is back." : "";
  const said = waiting.length ? `Waiting to be stored: ${counted(waiting.length, "correction")}.${kept}` : outcome && describe(outcome);
  return html`
    <footer id="messages" hidden=${!state.status?.allows_teaching}>
      <div id="failures" role="alert">
        ${failures.map((failure) => html`
          <p>
            <span>${isolated(`${failure.label} failed: ${failure.reason}`)}</span>
            <button onClick=${() => dismiss(failure)}>Dismiss</button>
          </p>`)}
      </div>
      <p>
        <span id="outcome" role="status">${isolated(said ?? "")}</span>
        <button id="undo" aria-disabled=${!step} title=${step?.undoes} onClick=${undo}>Undo</button>
      </p>
    </footer>`;
}

function Page() {
  const { status, route, isGone } = state, main = useRef(), shown = useRef();
  const isOpen = (own) => status && Object.hasOwn(VIEWS, own) && (VIEWS[own].isOffered?.(status) ?? route[1]);
  const name = isOpen(route[0]) ? route[0] : ["texts", "watch"].find(isOpen);
  const parts = name === route[0] ? route.slice(1) : [];
  places[name] = parts;
  const title = VIEWS[name]?.title ?? "Connecting";
  useLayoutEffect(() => void (document.title = `${title} · morph-learner${isGone ? " (gone)" : ""}`), [title, isGone]);
  useLayoutEffect(() => {
    // The link that was followed is gone, and the focus with it.
    if (shown.current && document.activeElement === document.body) main.current.focus();
    shown.current = name;
  }, [name, VIEWS[name]?.isOffered ? "" : parts.join("/")]);
  const offered = status ? Object.keys(VIEWS).filter((own) => VIEWS[own].isOffered?.(status)) : [];
  return html`
    <div class=${classes({ gone: isGone, live: !isGone && status && !status.input_ended })}>
      <header>
        <p id="name" aria-hidden="true" class="cut"><span class="stem">morph</span><span class="stem">learn</span><span class="suffix">er</span></p>
        <nav aria-label="Views">
          ${offered.map((own) => html`
            <a key=${own} href=${address(own, ...places[own] ?? [])} aria-current=${own === name ? "page" : null}>${VIEWS[own].title}</a>`)}
        </nav>
        <${Search} />
        <p id="state" role="status">${activity(state)}</p>
      </header>
      <main ref=${main} tabindex="-1">
        <h1 class="unseen">${title}</h1>
        ${name && html`<${VIEWS[name].view} key=${name} parts=${parts} />`}
      </main>
      <${Messages} />
    </div>`;
}

addEventListener("keydown", (event) => {
  if (event.target.matches("input, select")) return;
  if (event.key === "/") document.getElementById("query").select();
  else if ((event.ctrlKey || event.metaKey) && !event.shiftKey && letterOf(event) === "z") undo();
  else return;
  event.preventDefault();
});

// Drawn at once, so that the next key finds the page as the last one left it.
let isDrawing = false;
start(function draw() {
  if (isDrawing) return queueMicrotask(draw);
  isDrawing = true;
  try {
    return render(html`<${Page} />`, document.getElementById("page"));
  } finally {
    isDrawing = false;
  }
}, resume);
