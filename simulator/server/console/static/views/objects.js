// A registry's objects of one kind, searched and paged by the server.

import { list } from "../api.js";
import { h } from "../dom.js";
import { cellsOf, kindTitle, objectKinds, profileOf, registries, singular } from "../kinds.js";
import { live } from "../live.js";
import { card, empty, heading, href, link, pageAt, pager, remember, row, searchBox, select, table } from "../parts.js";
import { objectPage } from "./object.js";

const PAGE = 25;
const ONLY_LISTED = ["messages", "registrars"];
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
  const filter = { q: parameters.q, client: parameters.client, offset: Math.max(0, parseInt(parameters.offset) || 0) };
  const change = (changes) => {
    Object.assign(filter, { offset: 0 }, changes);
    remember({ ...filter, offset: filter.offset || null });
    results.reload();
  };
  const read = (paging) => list(registry, kind, { ...filter, ...paging });
  const results = live(async () => ({ ...(await pageAt(filter.offset, PAGE, read)), filter }), (page) => {
    if (page.offset !== filter.offset && results.isConnected) change({ offset: page.offset });
    return page.total
      ? [table(page.items, cellsOf(registry, kind)), pager(page, PAGE, (offset) => change({ offset }))]
      : nothing(registry, kind, filter);
  });
  const onchange = ({ target }) => change({ client: target.value });
  const registrars = live(async () => (await list(registry, "registrars")).items.map((each) => each.id), (ids) =>
    select([["", "All registrars"], ...ids], filter.client, { "aria-label": "Registrar", onchange }));
  return [row(searchBox("Search by name or id", filter.q, (q) => change({ q })), registrars), results];
}

export function objects(parameters, registry = registries()[0], kind = objectKinds(registry)[0], ...rest) {
  const kinds = [...objectKinds(registry), ...ONLY_LISTED];
  const id = rest.filter(Boolean).join("/"); // a CNPJ has a slash
  if (!profileOf(registry) || !kinds.includes(kind)) {
    return empty(`This scenario has no ${kind} in a registry named ${registry}`, link(["objects"], "See what it has"));
  }
  if (id && !ONLY_LISTED.includes(kind)) return objectPage(registry, kind, id);
  if (id) history.replaceState(null, "", href(["objects", registry, kind], { q: id }));
  const tab = (selector, parts, label, isCurrent) => h(selector, { href: href(parts), "aria-current": isCurrent && "page" }, label);
  return [
    heading("Objects", "What each registry holds, as of the virtual time.",
      h("nav.row", { "aria-label": "Registries" }, registries().map((name) => tab("a.button", ["objects", name], name, name === registry)))),
    card(null,
      h("nav.tabs", { "aria-label": "Kinds" }, kinds.map((each) => tab("a", ["objects", registry, each], kindTitle(each), each === kind))),
      listing(registry, kind, id ? { q: id } : parameters)),
  ];
}
