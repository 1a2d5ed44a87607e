// Everything that is due, soonest first.

import { get } from "../api.js";
import { advance, timeline } from "../clock.js";
import { h } from "../ui/dom.js";
import { registries } from "../objects/kinds.js";
import { live } from "../live.js";
import { busy, card, empty, heading, pageAt, pager, remember, select } from "../ui/parts.js";
import { scriptCard } from "./script.js";

const PAGE = 25;

function jumpForm() {
  const target = h("input", { required: true, size: 24, "aria-label": "A duration or a time", placeholder: "45d, or 2030-01-31T12:00Z" });
  const submit = h("button", null, "Advance");
  const onsubmit = (event) => {
    event.preventDefault();
    const text = target.value.trim();
    busy(submit, () => advance({ [/^\d{4}-/.test(text) ? "to" : "by"]: text }));
  };
  return h("form.row", { onsubmit }, target, submit);
}

export function schedule({ registry = "" }) {
  const filter = { registry, offset: 0 };
  const change = (changes) => {
    remember({ registry: Object.assign(filter, changes).registry });
    events.reload();
  };
  const load = () => pageAt(filter.offset, PAGE, (paging) => get("/v1/schedule", { ...filter, ...paging }));
  const events = live(load, (page) => {
    filter.offset = page.offset;
    return page.total
      ? [timeline(page.items, true), pager(page, PAGE, (offset) => change({ offset }))]
      : empty("Nothing is due", "Expiries, transfers, ticket limits and a scenario's own steps line up here.");
  });
  const onchange = ({ target }) => change({ registry: target.value, offset: 0 });
  return [
    heading("Timeline", "What the clock will do, in order. It only moves forward.",
      select([["", "All registries"], ...registries()], registry, { "aria-label": "Registry", onchange }), jumpForm()),
    scriptCard(),
    card(null, events),
  ];
}
