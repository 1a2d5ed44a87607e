// The phases of a launch: which one is in force, and the calendar.

import { get, registryPath } from "../api.js";
import { advance } from "../clock.js";
import { h } from "../ui/dom.js";
import { live, state } from "../live.js";
import { badge, button, card, row } from "../ui/parts.js";
import { absolute, relative } from "../time.js";
import { phaseTitle } from "../words.js";

const hasCome = (time) => !time || Date.parse(time) <= Date.parse(state.clock.now);

/** A registry without a launch has one phase, which has always been in force. */
const hasLaunch = ({ phases }) => phases[0].from !== null;

/** In a quiet period, this is the phase to come. */
export const currentOrNext = ({ phases }) => phases.find(({ until }) => !until || !hasCome(until));

const rulesOf = ({ applications, marks, notices }) =>
  [applications ? "Applications" : "First come, first served", marks && "needs a mark", notices && "a claimed label needs a notice"]
    .filter(Boolean).join(" · ");

function phaseLine(phase) {
  const title = phaseTitle(phase.phase, phase.name), isInForce = phase.hasBegun && !phase.isOver;
  return h("li.item.row.spread", { "aria-current": isInForce && "step" },
    h("div", null,
      row(h("strong", null, title), isInForce && badge("in force", "good"), phase.isOver && badge("over")),
      h("div", null, rulesOf(phase)),
      h("small", null, "From ", absolute(phase.from), phase.until && [" until ", absolute(phase.until)])),
    !phase.hasBegun && button("Go there", () => advance({ to: phase.from }), { "aria-label": `Go to the start of ${title}` }));
}

function outlook({ phase, name, hasBegun, from, until }) {
  const title = phaseTitle(phase, name), change = hasBegun ? until : from;
  const words = hasBegun
    ? [h("strong", null, `The phase is ${title}`), until ? [". It ends ", relative(until)] : ", with no end"]
    : [h("strong", null, "A quiet period"), `: nothing can be created. The phase ${title} begins `, relative(from)];
  return h("div.row.spread", null,
    h("span", null, words, "."),
    change && button(hasBegun ? "To the end of this phase" : "To the next phase", () => advance({ to: change }), { class: "primary" }));
}

export function calendarCard(registry, nothing) {
  // A view is drawn again only when its data change, so what depends on the time is part of the data.
  async function load() {
    const settings = await get(registryPath(registry));
    const timed = (phase) => ({ ...phase, hasBegun: hasCome(phase.from), isOver: Boolean(phase.until) && hasCome(phase.until) });
    return hasLaunch(settings) ? settings.phases.map(timed) : [];
  }
  return card("Calendar", live(load, (phases) =>
    phases.length ? [outlook(phases.find((each) => !each.isOver)), h("ol.stack.tight", null, phases.map(phaseLine))] : nothing()));
}
