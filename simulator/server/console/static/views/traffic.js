// The journal as it grows, and one entry in full.

import { isRegistrar } from "../access.js";
import { get, list, request } from "../api.js";
import { h } from "../ui/dom.js";
import { entryList, entryTitle, eventOutcome, outcome } from "../journal.js";
import { registries } from "../objects/kinds.js";
import { live, state } from "../live.js";
import { literalGlob } from "../objects/names.js";
import { button, card, columns, download, empty, heading, href, link, pane, remember, row, searchBox, select } from "../ui/parts.js";
import { stamp } from "../time.js";
import { numberedXmlBlock, xmlBlock } from "../ui/xml.js";

const PAGE = 50;
const MOST = 10_000;
const MOST_REGISTRARS = 1000;
const SORTS = { "": ["Everything", {}], commands: ["Commands", { type: "exchange" }],
  lookups: ["Look-ups", { type: "lookup" }],
  events: ["Clock events", { type: "event" }], faults: ["Faults", { fault: "*" }] };

function detail(entry) {
  if (!entry) return empty("Nothing to show", "Choose an entry to read its XML. A reset empties the journal.");
  const about = [`#${entry.id}`, stamp(entry.time), entry.registry, entry.client, entry.session && `session ${entry.session}`];
  const cited = Number(/^line (\d+):/.exec(entry.reason ?? "")?.[1]);
  const frame = (label, xml, block) => xml && h("div.stack.tight", null, h("h3", null, label), block(label, xml, cited));
  return [
    h("div", null, h("h2", null, entryTitle(entry)), h("small", null, about.filter(Boolean).join(" · "))),
    entry.type === "event" ? eventOutcome(entry) : outcome(entry),
    frame("Request", entry.request, numberedXmlBlock),
    frame("Response", entry.response, xmlBlock),
  ];
}

export function traffic({ registry = "", client = "", sort = "", name = "", entry = "" }) {
  const filter = { registry, client, sort, name, entry };
  let length = PAGE, held = null, isPaused = false;
  const query = () => ({ registry: filter.registry, client: filter.client, about: filter.name && `*${literalGlob(filter.name)}*`, ...SORTS[filter.sort]?.[1] });

  async function loadList() {
    if (!isPaused || !held) held = (await get("/v1/journal", { ...query(), last: length, limit: length, frames: false })).items;
    return { items: held, filter, epoch: state.epoch };
  }
  async function loadEntry() {
    const id = Number(filter.entry);
    if (!id) return (await get("/v1/journal", { ...query(), last: 1 })).items[0] ?? null;
    return (await get("/v1/journal", { after: id - 1, limit: 1 })).items.find((each) => each.id === id) ?? null;
  }
  /** The address may name a registrar that is gone. It is listed too, so that the filter can be seen and cleared. */
  async function loadRegistrars() {
    const pages = await Promise.all(registries().map((each) => list(each, "registrars", { limit: MOST_REGISTRARS })));
    return [...new Set([...pages.flatMap((page) => page.items.map(({ id }) => id)), filter.client])].filter(Boolean).sort();
  }
  function change(changes) {
    remember(Object.assign(filter, changes));
    if (!("entry" in changes)) held = null;
    entries.reload();
    chosen.reload();
  }
  function older() {
    length = Math.min(length * 2, MOST);
    change({});
  }
  function pause({ target }) {
    isPaused = target.checked;
    change({ entry: isPaused ? filter.entry || held?.at(-1)?.id : "" });
  }

  const entries = live(loadList, ({ items }) => {
    if (!items.length) {
      return filter.registry || filter.client || filter.sort || filter.name
        ? empty("Nothing matches", "Entries that fit these filters will show as they come.")
        : empty("No traffic yet", "Connect a client, run eppsim demo, or ", link(["send"], "send a command"), ".");
    }
    const address = (each) => href(["traffic"], { ...filter, entry: each.id });
    return [entryList(items, address, Number(filter.entry) || items.at(-1).id), items.length === length && length < MOST && button("Show older", older)];
  });
  entries.addEventListener("click", (event) => {
    const line = event.target.closest("[data-entry]");
    if (!line || event.ctrlKey || event.metaKey) return;
    event.preventDefault(); // the list keeps its place
    change({ entry: line.dataset.entry });
    entryPane.dock(true);
  });
  const chosen = live(loadEntry, detail), entryPane = pane("Entry", chosen);
  entryPane.dock(Boolean(entry));
  const menu = (label, key, options) =>
    select(options, filter[key], { "aria-label": label, onchange: ({ target }) => change({ [key]: target.value }) });
  return [
    heading("Traffic", `${isRegistrar() ? "Your own exchanges" : "Every exchange, look-up and clock event"}, newest first. Passwords are masked.`,
      button("Download", async () => download("journal.jsonl", await (await request("/v1/journal.jsonl")).blob()))),
    row(
      searchBox("Search by object", name, (text) => change({ name: text })),
      menu("Registry", "registry", [["", "All registries"], ...registries()]),
      live(loadRegistrars, (ids) => menu("Registrar", "client", [["", "All registrars"], ...ids])),
      !isRegistrar() && menu("Show", "sort", Object.entries(SORTS).map(([key, [label]]) => [key, label])),
      h("label.check", null, h("input", { type: "checkbox", onchange: pause }), "Pause")),
    columns(card(null, entries), entryPane),
  ];
}
