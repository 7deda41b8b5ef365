// Writes go to the daemon one at a time, and are kept across a reload until it has answered.
//
// A write has a `path`, a `label` that says what it does, and `items`: the words that it changes.
// Each item has a `key`, the `sent` JSON with the revision that the reader saw, and how it is
// `shown` meanwhile. The daemon refuses a write whose revision is not the present one.

import { Refusal, request, state, update } from "./state.js";

const UNDO_STEPS = 200;
let storageKey = null, isSending = false;

function keep(changes) {
  update(changes);
  const { waiting, failures, undo } = state;
  try {
    sessionStorage.setItem(storageKey, JSON.stringify({ waiting, failures, undo }));
  } catch {
    // Without storage, the warning before leaving the page still holds.
  }
}

// Another state folder may be served at the same address later, and must not get these writes.
export function resume() {
  if (storageKey !== `morph-learner ${state.status.project}`) {
    storageKey = `morph-learner ${state.status.project}`;
    update({ waiting: [], failures: [], undo: [], ...JSON.parse(sessionStorage.getItem(storageKey)) });
  }
  send();
}

export function write(entry) {
  keep({ waiting: [...state.waiting, entry] });
  send();
}

// A word as it stands now: as a waiting write has it, or the newer of the daemon's two answers.
export function current(key, row, rowAt) {
  const written = state.written.get(key);
  const known = written && written.at > rowAt ? { ...row, ...written.row } : row;
  const item = state.waiting.flatMap(({ items }) => items).findLast((own) => own.key === key);
  return item ? { ...known, ...item.shown, isWaiting: true } : known;
}

export const dismiss = (failure) => keep({ failures: state.failures.filter((own) => own !== failure) });

export const fail = (label, reason) => keep({ failures: [...state.failures, { label, reason }] });

export const clearUndo = (path) => keep({ undo: state.undo.filter((step) => step.path !== path) });

// What is undone is settled when its turn comes, so that it may follow writes that still wait.
export const undo = () => write({ isUndo: true, items: [] });

async function send() {
  if (isSending) return;
  isSending = true;
  while (state.waiting.length && await sendFirst());
  isSending = false;
}

async function sendFirst() {
  const [first] = state.waiting, entry = first.isUndo ? state.undo.at(-1) : first;
  const done = () => ({
    waiting: state.waiting.slice(1),
    undo: first.isUndo ? state.undo.slice(0, -1) : state.undo,
    lastWrite: ++state.clock,
  });
  try {
    if (!entry) keep(done());
    else keep(afterAnswer(entry, await request(entry.path, entry.items.map(({ sent }) => sent)), done()));
  } catch (error) {
    // With no answer it may or may not be stored. To send it again is safe either way.
    if (!(error instanceof Refusal)) return false;
    keep({ ...done(), failures: [...state.failures, { label: entry.label, reason: error.message }] });
  }
  return true;
}

function afterAnswer(entry, answer, changes) {
  entry.items.forEach(({ key, sent }, n) => {
    const row = answer.words[n];
    if (!row) return;
    state.written.set(key, { row, at: changes.lastWrite });
    // Later writes of this tab were made in sight of this one.
    for (const later of changes.waiting.flatMap(({ items }) => items)) {
      if (later.key === key && later.sent.revision === sent.revision) later.sent.revision = row.revision;
    }
  });
  if (!entry.isInverse && answer.undo) {
    const items = entry.items.map(({ key }, n) => ({ key, sent: answer.undo[n] }));
    const inverse = { ...entry, items, isInverse: true, undoes: entry.label, label: `Undoing “${entry.label}”` };
    changes.undo = [...changes.undo.slice(-UNDO_STEPS), inverse];
  }
  return { ...changes, outcome: { ...answer, entry } };
}

addEventListener("beforeunload", (event) => state.waiting.length && event.preventDefault());
