// The past of one object: its traffic, and what became of the tickets or applications for its name.

import { find, get } from "../api.js";
import { h } from "../ui/dom.js";
import { entryList } from "../journal.js";
import { objectLink, status } from "../objects/kinds.js";
import { literalGlob } from "../objects/names.js";
import { card, empty, href, row } from "../ui/parts.js";
import { absolute } from "../time.js";
import { title } from "../words.js";

const MOST_ENTRIES = 8;

/** It has one entry more than is shown, if there is one. */
export const loadHistory = async (registry, key) =>
  ({ key, entries: (await get("/v1/journal", { registry, about: literalGlob(key), last: MOST_ENTRIES + 1, frames: false })).items });

export function historyCard(registry, { key, entries }) {
  if (!entries.length) return card("History", empty("No traffic yet", "Commands and clock events about it show here."));
  return card("History", entryList(entries.slice(-MOST_ENTRIES)), entries.length > MOST_ENTRIES &&
    h("small", null, `These are the latest ${MOST_ENTRIES}. `, h("a", { href: href(["traffic"], { registry, name: key }) }, "See all in Traffic")));
}

/** `key` is a name, or the id of a ticket or an application. */
export const loadOutcomes = async (registry, key) => (await find(registry, "outcomes", key))?.outcomes ?? [];

export function outcomesCard(registry, heading, outcomes) {
  return outcomes.length > 0 && card(heading, h("ul.stack.tight", null, outcomes.toReversed().map((outcome) => h("li.item", null,
    row(
      h("strong", null, objectLink(registry, `${outcome.kind}s`, outcome.id, `${title(outcome.kind)} ${outcome.id}`)), status(outcome.status),
      objectLink(registry, "domains", outcome.name), h("small", null, `${outcome.sponsor} · `, absolute(outcome.time))),
    outcome.reason && h("p", null, `Reason: ${outcome.reason}`)))));
}
