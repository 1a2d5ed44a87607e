// Keeps the page current. Only the clock and the journal's end are polled; the rest is read when they move.

import { Problem, get } from "./api.js";
import { h, refill } from "./ui/dom.js";

const PULSE_MS = 1000;
const QUIET_MS = 4000; // another program's actions leave no mark in the journal, so all is reread now and then
const REST_WHEN_BUSY = 8; // a reading rests for this many times as long as it took
const REST_WHEN_QUIET = 100;

export const state = { clock: null, info: null, epoch: null, lastEntry: 0 };
const watchers = new Set();

const failure = (problem) => h("p.notice.bad", { role: "alert" }, problem.message);

/** The console's own mistakes are shown too, or a view would stay on "Loading…". */
function asProblem(error) {
  if (error instanceof Problem) return error;
  reportError(error);
  return new Error(`The console cannot show this: ${error.message}`);
}

/** Calls draw(await load()) now and whenever that has changed, for as long as `element` is on the page. */
export function watch(element, load, draw) {
  let drawn, turn = 0, finished = 0, cost = 0, isLoading = false, isStale = false;
  async function reload() {
    const mine = ++turn, began = performance.now();
    [isLoading, isStale] = [true, false];
    let data, problem;
    try {
      data = await load();
    } catch (error) {
      problem = asProblem(error);
    }
    if (mine !== turn) return;
    [isLoading, finished] = [false, performance.now()];
    cost = Math.min(finished - began, 1000);
    const print = problem?.message ?? JSON.stringify(data);
    if (print === drawn || (problem?.status === 0 && drawn)) return; // offline, the last state is the most useful
    drawn = print;
    try {
      refill(element, problem ? failure(problem) : draw(data));
    } catch (error) {
      refill(element, failure(asProblem(error)));
    }
  }
  function pulse(hasMoved) {
    isStale ||= hasMoved;
    const rest = isStale ? cost * REST_WHEN_BUSY : Math.max(QUIET_MS, cost * REST_WHEN_QUIET);
    if (!isLoading && performance.now() - finished >= rest) reload();
  }
  watchers.add({ element, reload, pulse });
  reload();
  return Object.assign(element, { reload });
}

/** A part of a view that keeps itself current. Its reload() is for when its filters change. */
export const live = (load, draw) => watch(h("div.stack", null, h("p.muted", null, "Loading…")), load, draw);

async function pulse(hasActed) {
  const [clock, journal] = await Promise.all([
    get("/v1/clock"),
    get("/v1/journal", { after: state.lastEntry, last: 1, frames: false }),
  ]);
  const isNewWorld = journal.epoch !== state.epoch;
  const hasMoved = isNewWorld || journal.items.length > 0 || (!clock.rate && clock.now !== state.clock.now);
  const registries = JSON.stringify(state.info?.registries);
  if (isNewWorld) state.info = await get("/v1/info");
  Object.assign(state, { clock, epoch: journal.epoch, lastEntry: isNewWorld ? 0 : journal.items[0]?.id ?? state.lastEntry });
  if (registries !== JSON.stringify(state.info.registries)) dispatchEvent(new Event("registries"));
  dispatchEvent(new Event("tick"));
  for (const watcher of watchers) {
    if (!watcher.element.isConnected) watchers.delete(watcher);
    else if (hasActed) watcher.reload();
    else watcher.pulse(hasMoved);
  }
}

export function start() {
  const offline = document.getElementById("offline");
  let timer, last = Promise.resolve();
  async function attempt(hasActed) {
    clearTimeout(timer);
    try {
      if (!document.hidden || !state.clock) await pulse(hasActed);
      offline.hidden = true;
    } catch (error) {
      if (!(error instanceof Problem)) reportError(error);
      offline.hidden = false;
      state.epoch = null; // whatever answers next may be another process
    }
    timer = setTimeout(beat, PULSE_MS);
  }
  const beat = (hasActed) => (last = last.then(() => attempt(hasActed)));
  addEventListener("acted", () => beat(true));
  document.addEventListener("visibilitychange", () => beat());
  beat();
}
