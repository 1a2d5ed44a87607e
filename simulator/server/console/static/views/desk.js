// The operator's desk: decisions, applications, tickets, name servers, the release process and faults.

import { act, get, list, registryPath } from "../api.js";
import { decisionButtons, pendingInWords } from "../objects/decisions.js";
import { fill, h } from "../ui/dom.js";
import { actionForm } from "../ui/forms.js";
import { objectLink, plural, profileOf, registries, status } from "../objects/kinds.js";
import { contestsCard } from "../launch/applications.js";
import { live, watch } from "../live.js";
import { actionButton, badge, button, card, columns, disclosure, empty, field, heading, link, row, select, stack, table } from "../ui/parts.js";
import { actions } from "../schema.js";
import { ticketList } from "../objects/tickets.js";
import { relative } from "../time.js";
import { counted, number, spaced } from "../words.js";
import { scriptCard } from "./script.js";
import { scenarioCard, snapshotCard } from "./state.js";

const MOST_SHOWN = 8;

const more = ({ total, items }, registry, kind) =>
  total > items.length && link(["objects", registry, kind], `See all ${number(total)}`);

function decision(pending) {
  const { registry, kind, id } = pending;
  return h("li.item.row.spread", null,
    h("div", null,
      row(h("strong", null, objectLink(registry, plural(registry, kind), id)), h("small", null, registry)),
      pendingInWords(pending)),
    decisionButtons(registry, kind, id));
}

function decisions() {
  const load = () => Promise.all(registries().map(async (registry) => ({ registry, ...(await list(registry, "pending", { limit: MOST_SHOWN })) })));
  return card("Waiting for a decision", live(load, (pages) => {
    const items = pages.flatMap(({ registry, items }) => items.map((item) => ({ ...item, registry })));
    const unseen = pages.reduce((sum, page) => sum + page.total, 0) - items.length;
    if (!items.length) return empty("Nothing waits", "Pending transfers show here, and commands that a registry's policy sends to review.");
    return [
      h("ul.stack.tight", null, items.map(decision)),
      unseen > 0 && h("small", null, `${number(unseen)} more will show as these are decided.`),
    ];
  }));
}

/** Only for the registries that take any. */
function applications() {
  const takesAny = async (registry) => (await get(registryPath(registry))).phases.some((phase) => phase.applications) && registry;
  const load = async () => (await Promise.all(registries().filter((each) => profileOf(each) === "gtld").map(takesAny))).filter(Boolean);
  return watch(stack(), load, (names) => names.map((registry) => contestsCard(registry, `Applications on ${registry}`)));
}

function tickets(registry) {
  return card(`Tickets on ${registry}`, live(() => list(registry, "tickets", { limit: MOST_SHOWN }), (page) =>
    page.total
      ? [ticketList(registry, page.items), more(page, registry, "tickets")]
      : empty("No tickets", "Ask for a name under org.br to get a document to accept.")));
}

function release(registry) {
  const open = async () => `${counted((await act("open_release", { registry })).offered.length, "name")} offered.`;
  const close = async () =>
    `Closed: ${Object.entries(await act("close_release", { registry })).map(([what, names]) => `${names.length} ${spaced(what)}`).join(", ")}.`;
  return card([`Release process on ${registry}`, button("Open", open), button("Close", close)],
    live(() => list(registry, "released", { limit: MOST_SHOWN }), (page) =>
      page.total
        ? [
          table(page.items, {
            Name: ({ id }) => objectLink(registry, "released", id),
            State: ({ state }) => status(state),
            Next: ({ state, until }) => until && [state === "waiting" ? "opens " : "closes ", relative(until)],
          }),
          more(page, registry, "released"),
        ]
        : empty("The release list is empty", "Delete a domain, or let one expire, and its name waits here.")));
}

function faults() {
  const strikes = ({ when }) =>
    Object.entries(when).filter(([, value]) => value?.length).map(([key, value]) => `${key} ${value}`).join(", ") || "any command";
  const clear = async () => `${counted((await act("clear_faults")).cleared, "fault")} disarmed.`;
  return card("Faults",
    actionForm("add_fault", { verb: "Arm", initial: { effect: "lose_response", times: 1 }, done: ({ effect }) => `Armed: ${effect}` }),
    live(() => get("/v1/faults", { limit: 1000 }), ({ items }) => items.length > 0 && [
      table(items, {
        Armed: ({ effect }) => badge(effect, "fault"),
        Strikes: strikes,
        Hits: ({ hits, times }) => (times ? `${hits} of ${times}` : hits),
        "": ({ id, effect }) => actionButton("Disarm", `fault ${id}`, "remove_fault", { id }, `Disarmed: ${effect}`),
      }),
      row(button("Disarm all", clear, { class: "danger" })),
    ]));
}

const POSTAL = ["name", "organization", "street", "city", "province", "postal_code", "country", "voice", "fax", "email"];
/** The keys that people change most. "Any action" has all of them. */
const CHANGED_MOST = {
  domain: ["sponsor", "statuses", "expires", "since", "transfer_to", "nameservers", "registrant", "auth_info"],
  host: ["sponsor", "statuses", "addresses"],
  contact: ["sponsor", "statuses", ...POSTAL, "auth_info"],
  registrar: ["password", "balance", "credit_limit", "low_balance", "unset"],
};

function hand() {
  const forms = stack();
  const show = (kind) => fill(forms,
    disclosure("Change it", () => actionForm("change_object", {
      verb: "Change", fixed: { kind }, only: ["registry", "id", ...CHANGED_MOST[kind], "quiet"], done: ({ id }) => `${id} was changed.`,
    })),
    kind !== "registrar" && disclosure("Delete it", () => actionForm("delete_object", {
      verb: "Delete", fixed: { kind }, done: ({ id, purged }) => `${id} ${purged ? "is gone" : "is in redemption"}.`,
    })));
  show("domain");
  return card("Change or delete an object",
    field("What to change", select(Object.keys(CHANGED_MOST), "domain", { onchange: ({ target }) => show(target.value) })), forms);
}

function anyAction() {
  const form = stack();
  const show = (name) => fill(form, actionForm(name, { verb: "Run" }));
  return card("Any action", live(async () => Object.keys(await actions()).sort(), (names) => {
    show("queue_message");
    return field("Action", select(names, "queue_message", { onchange: ({ target }) => show(target.value) }));
  }), form);
}

export function desk() {
  const brRegistries = registries().filter((registry) => profileOf(registry) === "br");
  const nameServers = () => card("Break or mend a name server", actionForm("set_nameserver", {
    verb: "Set the answer",
    initial: { status: "queryTimeOut" },
    done: ({ host, status }) => `${host} now gives ${status}.`,
  }));
  return [
    heading("Operator's desk", "What a registry's staff, the network and bad luck can do."),
    applications(),
    decisions(),
    columns(
      stack(brRegistries.map((registry) => [tickets(registry), release(registry)]), brRegistries.length > 0 && nameServers(), hand(), anyAction()),
      stack(faults(), scenarioCard(), snapshotCard(), scriptCard())),
  ];
}
