// A registry's objects of one kind, searched and paged by the server.

import { list } from "../api.js";
import { h } from "../dom.js";
import { cellsOf, kindTitle, objectKinds, profileOf, registries, singular } from "../kinds.js";
import { live } from "../live.js";
import { card, empty, heading, href, link, pager, remember, row, searchBox, select, table } from "../parts.js";
import { objectPage } from "./object.js";

const PAGE = 25;
const HINTS = {
  tickets: "A domain create makes a ticket, which lasts until nothing is pending.",
  released: "Deleted and removed names wait here for the next release process.",
  messages: "Poll messages stay here until their registrar acknowledges them.",
};

function nothing(registry, kind, { q, client }) {
  if (q || client) return empty("Nothing matches", "A search looks for any part of a name or an id.");
  const create = href(["send"], { registry, template: `${kind === "numbers" ? "e164" : singular(kind)} create` });
  return empty("Nothing here yet", HINTS[kind] ?? [h("a", { href: create }, "Create one"), ", or ", link(["desk"], "load a scenario"), "."]);
}

function listing(registry, kind, parameters) {
  const filter = { q: parameters.q, client: parameters.client, offset: Number(parameters.offset) || 0 };
  const change = (changes) => {
    Object.assign(filter, { offset: 0 }, changes);
    remember({ ...filter, offset: filter.offset || null });
    results.reload();
  };
  const results = live(async () => ({ ...(await list(registry, kind, { ...filter, limit: PAGE })), filter }), (page) =>
    page.total
      ? [table(page.items, cellsOf(registry, kind)), pager(page, filter.offset, PAGE, (offset) => change({ offset }))]
      : nothing(registry, kind, filter));
  const onchange = ({ target }) => change({ client: target.value });
  const registrars = live(async () => (await list(registry, "registrars")).items.map((each) => each.id), (ids) =>
    select([["", "All registrars"], ...ids], filter.client, { "aria-label": "Registrar", onchange }));
  return [row(searchBox("Search by name or id", filter.q, (q) => change({ q })), registrars), results];
}

export function objects(parameters, registry = registries()[0], kind = objectKinds(registry)[0], id = null) {
  const kinds = [...objectKinds(registry), "messages", "registrars"];
  if (!profileOf(registry) || !kinds.includes(kind)) {
    return empty(`This scenario has no ${kind} in a registry named ${registry}`, link(["objects"], "See what it has"));
  }
  if (id) return objectPage(registry, kind, id);
  const tab = (selector, parts, label, isCurrent) => h(selector, { href: href(parts), "aria-current": isCurrent && "page" }, label);
  return [
    heading("Objects", "What each registry holds, as of the virtual time.",
      h("nav.row", { "aria-label": "Registries" }, registries().map((name) => tab("a.button", ["objects", name], name, name === registry)))),
    card(null,
      h("nav.tabs", { "aria-label": "Kinds" }, kinds.map((each) => tab("a", ["objects", registry, each], kindTitle(each), each === kind))),
      listing(registry, kind, parameters)),
  ];
}
