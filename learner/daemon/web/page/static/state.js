// The page's one state. Views are functions of it, and keep no copy of what the daemon said.

import { useLayoutEffect, useRef } from "./preact/standalone.js";

const POLL_MS = 1000;
const STATUS_PATIENCE_SECONDS = 15;
const PATIENCE_SECONDS = 600;

export const state = {
  status: null,
  isGone: false,
  lastAnswer: null,
  // The parts of the address after `#/`.
  route: [],
  // Counts requests and answered writes, to tell which of two came later.
  clock: 0,
  lastWrite: 0,
  // See outbox.js.
  waiting: [],
  written: new Map(),
  failures: [],
  undo: [],
  outcome: null,
};

const resources = new Set();
let redraw = () => {};

export function update(changes = {}) {
  Object.assign(state, changes);
  resources.forEach(refresh);
  redraw();
}

// The daemon answered, and said no.
export class Refusal extends Error {}

export async function request(path, body, seconds = PATIENCE_SECONDS) {
  const sent = body && { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(`api/${path}`, { ...sent, signal: AbortSignal.timeout(1000 * seconds) });
  if (!response.ok) throw new Refusal((await response.text()).trim());
  return response.json();
}

export const query = (path, pairs) => `${path}?${new URLSearchParams(pairs)}`;

const wanted = ({ path }) => `${path} ${state.status?.revision} ${state.lastWrite}`;

// For an answer that the daemon has not finished.
export function askAgain(resource) {
  resource.loaded = resource.version = null;
  refresh(resource);
}

async function refresh(resource) {
  if (!resource.path || resource.isLoading || state.isGone || resource.version === wanted(resource)) return;
  // What is slow to compute is asked for less often while text arrives.
  const isUrgent = resource.loaded !== resource.path || resource.at < state.lastWrite;
  if (!isUrgent && performance.now() < resource.restsUntil) return;
  const { path } = resource, version = wanted(resource), at = ++state.clock, started = performance.now();
  resource.isLoading = true;
  try {
    Object.assign(resource, { value: await request(path), error: null, loaded: path, version, at });
  } catch (error) {
    if (error instanceof Refusal) Object.assign(resource, { value: null, error: error.message, loaded: path, version, at });
    else await pause(POLL_MS);
  }
  resource.restsUntil = started + 3 * (performance.now() - started);
  resource.isLoading = false;
  update();
}

// What the daemon has at a path, asked for again whenever its revision changes.
// With `keep`, the last answer stays in view while that for a new path is on its way.
export function useResource(path, { keep = false } = {}) {
  const resource = useRef({ at: 0 }).current;
  resource.path = path;
  useLayoutEffect(() => {
    resources.add(resource);
    return () => resources.delete(resource);
  }, []);
  useLayoutEffect(() => void refresh(resource), [path]);
  return keep || resource.loaded === path ? resource : { at: 0 };
}

export const pause = (milliseconds) => new Promise((resume) => setTimeout(resume, milliseconds));

export const address = (...parts) => `#/${parts.map(encodeURIComponent).join("/")}`;

function readAddress() {
  try {
    update({ route: location.hash.slice(2).split("/").filter(Boolean).map(decodeURIComponent) });
  } catch {
    update({ route: [] });
  }
}

export function go(parts, { replace = false } = {}) {
  if (location.hash !== address(...parts)) history[replace ? "replaceState" : "pushState"](null, "", address(...parts));
  readAddress();
}

export async function start(draw, onAnswer) {
  redraw = draw;
  addEventListener("hashchange", readAddress);
  readAddress();
  for (;;) {
    try {
      update({ status: await request("status", null, STATUS_PATIENCE_SECONDS), isGone: false, lastAnswer: new Date() });
      onAnswer();
    } catch {
      update({ isGone: true });
    }
    await pause(POLL_MS);
  }
}
