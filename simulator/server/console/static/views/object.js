// One object: its life cycle, its next deadline, its data and its history.

import { isRegistrar } from "../access.js";
import { find, get, registryPath } from "../api.js";
import { premiumCard, premiumOf } from "../billing/prices.js";
import { advance, timeline } from "../clock.js";
import { decisionButtons, isPending, pendingInWords } from "../objects/decisions.js";
import { diagram } from "../ui/diagram.js";
import { h } from "../ui/dom.js";
import { actionForm } from "../ui/forms.js";
import { kindTitle, profileOf, singular, status, statuses } from "../objects/kinds.js";
import { contest, isOpen } from "../launch/applications.js";
import { specialCreate } from "../launch/suggestions.js";
import { applicationCycle, brNameCycle, domainCycle, simpleCycle } from "../objects/lifecycles.js";
import { live } from "../live.js";
import { wireName } from "../objects/names.js";
import { button, card, columns, disclosure, empty, heading, href, link, notice, stack } from "../ui/parts.js";
import { templatesFor, withFee } from "../send/templates.js";
import { ticketList } from "../objects/tickets.js";
import { relative } from "../time.js";
import { GRACES, eventInWords } from "../words.js";
import { codeBlock } from "../ui/xml.js";
import { facts } from "./facts.js";
import { historyCard, loadHistory, loadOutcomes, outcomesCard } from "./history.js";

const RDAP_CLASSES = { domains: "domain", numbers: "domain", hosts: "nameserver", contacts: "entity", asns: "autnum" };
const NAMED_KINDS = ["domains", "numbers", "hosts"];
const PRICED_KINDS = ["domains", "numbers", "released"];
const REQUEST_KINDS = ["tickets", "applications"];
const MOST_TICKET_DEADLINES = 5;

/** The schedule lacks these, because the registry does nothing when a grace period ends. */
const graceEnds = (object) =>
  Object.entries(object?.grace_ends ?? {}).filter(([event]) => event in GRACES).map(([event, time]) => ({ event, time }));

const openApplications = async (registry, { phases }, name) =>
  (name && phases.some((phase) => phase.applications) && (await find(registry, "contests", name))?.applications) || [];

/** A .br name is one page, whether it is a domain, on the release list or only asked for. */
async function load(registry, kind, id) {
  const isBrName = profileOf(registry) === "br" && !isRegistrar() && ["domains", "released"].includes(kind);
  const settings = await get(registryPath(registry));
  let object = isBrName ? null : await find(registry, kind, id);
  const name = isBrName ? id : kind === "tickets" && object?.name;
  const line = name ? await find(registry, "lines", name) : null;
  if (isBrName) object = line?.domain ?? null;
  const key = line?.id ?? object?.id ?? (NAMED_KINDS.includes(kind) ? wireName(id, settings) : id);
  const rivals = await openApplications(registry, settings, kind === "applications" ? object?.name : kind === "domains" && key);
  const subjects = [
    ...(kind === "domains" ? rivals.slice(0, 1) : []).map((application) => `application ${application.id}`),
    ...(line ? ["domain", "released"] : [kind === "numbers" ? "domain" : singular(kind)]).map((each) => `${each} ${key}`),
    ...(line?.tickets.slice(0, MOST_TICKET_DEADLINES) ?? []).map((ticket) => `ticket ${ticket.id}`),
  ];
  const ids = new Set(subjects.map((subject) => subject.replace(/^\w+ /, "")));
  const isRequest = REQUEST_KINDS.includes(kind), isName = ["domains", "released"].includes(kind);
  const ended = isRequest || isName ? await loadOutcomes(registry, isRequest ? id : key) : [];
  const outcomes = ended.filter((outcome) => isName || outcome.id === id);
  const [history, ...schedules] = await Promise.all([
    loadHistory(registry, (isRequest && (object ?? outcomes[0])?.name) || key),
    ...(isRegistrar() ? [] : [...ids]).map((each) => get("/v1/schedule", { registry, id: each })),
  ]);
  const scheduled = schedules.flatMap((page) => page.items).filter((event) => subjects.includes(`${event.kind} ${event.id}`));
  const due = [...scheduled, ...graceEnds(object)].sort((a, b) => Date.parse(a.time) - Date.parse(b.time));
  const create = !object && kind === "domains" && settings.profile === "gtld" && (await specialCreate(registry, settings, key));
  return { key, object, line, rivals, create, settings, history, outcomes, due };
}

const hasTemplate = (settings, id) => templatesFor(settings).some((template) => template.id === id);

function cycleOf(kind, { object, line, rivals, settings }) {
  const { policy } = settings;
  if (line) return brNameCycle(line, policy);
  if (kind === "tickets") return null;
  if (kind === "applications") return object && applicationCycle(object);
  return ["domains", "numbers"].includes(kind)
    ? domainCycle(object, policy, hasTemplate(settings, "domain restore request"), rivals.length > 0)
    : simpleCycle(object, policy, kind);
}

/** Only the commands that the registry has, and that the object's stage of life allows. */
function commandLinks(registry, kind, { key, object, create, settings }) {
  const type = { numbers: "e164", released: "domain" }[kind] ?? singular(kind);
  const about = { registry, client: object?.sponsor, subject: key };
  function command(label, verb, more) {
    const wanted = [premiumOf(settings, key) && withFee(`${type} ${verb}`), `${type} ${verb}`];
    const template = wanted.find((id) => hasTemplate(settings, id));
    return template && h("a.button", { href: href(["send"], { ...about, template, ...more }) }, label);
  }
  if (kind === "tickets") return object && command("Info", "info", { ticket: object.id });
  if (kind === "applications") {
    const own = object && { subject: object.name, application: object.id };
    return object && [command("Info", "info", own), isOpen(object) && [command("Update", "update", own), command("Withdraw", "delete", own)]];
  }
  if (!object) return command("Create", create) || (key.startsWith("xn--") && command("Create", "create (an IDN)")) || command("Create", "create");
  const info = command("Info", "info"), [phase] = object.grace_statuses ?? [];
  if (phase === "redemptionPeriod") return [info, command("Restore", "restore request")];
  if (phase === "pendingRestore") return [info, command("Report the restore", "restore report")];
  if (phase === "pendingDelete" || object.review) return info;
  if (object.transfer?.status === "pending") return [info, command("Answer the transfer", "transfer approve")];
  return [
    info,
    command("Update", "update"),
    object.expires && command("Renew", "renew"),
    command("Transfer", "transfer request", { client: null, rival: object.sponsor }),
    command("Delete", "delete"),
  ];
}

function deadline([event]) {
  if (!event) return h("p.item.muted", null, "No deadline: it stays as it is until someone acts.");
  return h("div.item.row.spread", { "data-deadline": event.event },
    h("span", null, h("strong", null, "Next deadline: "), `${eventInWords(event)} `, relative(event.time), "."),
    button("Go there", () => advance({ to: event.time })));
}

function page(registry, kind, id, data) {
  const { object, line, rivals, settings, history, outcomes, due } = data;
  const cycle = (object || !isRegistrar()) && cycleOf(kind, data), shown = object ?? line?.released;
  const names = { tickets: `Ticket ${id}`, numbers: object?.number, applications: object && `${object.id} for ${object.unicode_name}` };
  const name = names[kind] ?? (line ?? object)?.unicode_name;
  const trail = [link(["objects", registry], registry), " / ", link(["objects", registry, kind], kindTitle(kind))];
  return [
    heading(name ?? id, trail, commandLinks(registry, kind, data)),
    isPending(object) && notice("warn", h("div.row.spread", null,
      h("span", null, pendingInWords(object)), decisionButtons(registry, singular(kind), object.id))),
    cycle && card(["Life cycle", kind === "applications" ? status(object.status) : object ? statuses(object) : shown && status(shown.state)],
      diagram(cycle), !isRegistrar() && deadline(due)),
    line?.tickets.length > 0 && card("Tickets, in order", ticketList(registry, line.tickets, true)),
    rivals.length > 0 && card("Open applications for this name", contest(registry, rivals)),
    outcomesCard(registry, REQUEST_KINDS.includes(kind) ? "What became of it" : "Earlier requests for this name", outcomes),
    columns(
      card("Details", shown
        ? facts(registry, kind, shown, settings.policy)
        : REQUEST_KINDS.includes(kind) && outcomes.length
          ? empty(`It was ${outcomes[0].status}`, "The registry no longer holds it.")
          : isRegistrar()
            ? empty("Not one of yours", "Send a check or an info to learn what the registry tells you of it.")
            : empty("Not in the registry", "It has not been created, or it is gone.")),
      stack(
        PRICED_KINDS.includes(kind) && premiumCard(settings, data.key),
        due.length > 1 && card("Due", timeline(due, true)),
        historyCard(registry, history))),
  ];
}

export function objectPage(registry, kind, id) {
  let key; // the address may spell the id another way
  const rdap = () => get(`/rdap/${RDAP_CLASSES[kind]}/${encodeURIComponent(key)}`);
  const isBrDomain = kind === "domains" && profileOf(registry) === "br";
  const tools = h("div.stack", { hidden: true }, // apart from the page, whose redrawing would empty their forms
    !["tickets", "released", "asns", "applications"].includes(kind) && disclosure("Set statuses as the operator", () =>
      actionForm("set_status", { verb: "Set statuses", fixed: { registry, kind: singular(kind), id: key }, done: () => "The statuses were set." })),
    isBrDomain && disclosure("Hold it out of the zone", () =>
      actionForm("set_hold", { verb: "Set holds", fixed: { registry, domain: key }, done: () => "The holds were set." })),
    RDAP_CLASSES[kind] && disclosure("What RDAP publishes", () => live(rdap, (answer) => codeBlock("RDAP", JSON.stringify(answer, null, 2)))));
  const draw = (data) => {
    key = data.key;
    tools.hidden = !data.object || isRegistrar();
    return page(registry, kind, id, data);
  };
  return [live(() => load(registry, kind, id), draw), tools];
}
