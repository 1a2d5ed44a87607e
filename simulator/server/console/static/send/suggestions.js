// Values for a template's blanks, taken from the registry so that the command can succeed as it stands.

import { find, list } from "../api.js";
import { priceOf } from "../billing/prices.js";
import { launchValues, suitedName } from "../launch/suggestions.js";
import { state } from "../live.js";
import { wireName } from "../objects/names.js";
import { isIdn } from "./templates.js";

const KINDS = { domain: "domains", e164: "domains", host: "hosts", contact: "contacts", asn: "asns" };
const IDN_LABELS = { es: "panadería", pt: "pão", de: "bäckerei", fr: "pâtisserie", Grek: "φούρνος", Cyrl: "пекарня" };

/** The blank that says which object a template is about. */
export const keyOf = ({ object, isPlain }) =>
  isPlain ? "id" : ({ contact: "id", asn: "number", organization: "organization" })[object] ?? "name";

/** One of the name's zone, and at best one whose alphabet is known here. */
function tableFor(name, { idn_tables: tables }) {
  const offered = tables.filter(({ zones }) => !name || !zones.length || zones.includes(name.replace(/^.*?\./, "")));
  return offered.find(({ id }) => id in IDN_LABELS) ?? offered[0] ?? tables[0];
}

/** That of the name's zone. A host outside the zones can have any. */
function subProduct(name, { zones }) {
  const topLevel = (each) => each.split(".").at(-1).toUpperCase();
  return `dot${topLevel(zones.find((zone) => topLevel(zone) === topLevel(name)) ?? zones[0])}`;
}

function madeUp(template, settings, domain) {
  const { object } = template, { profile, zones: [zone] } = settings;
  if (isIdn(template)) {
    const { id, zones } = tableFor(null, settings);
    return `${IDN_LABELS[id] ?? IDN_LABELS.es}.${zones[0] ?? zone}`;
  }
  if (object === "host") return profile === "gtld" && domain ? `ns3.${domain.id}` : "ns3.example.org";
  const name = profile === "enum" ? `3.2.1.0.6.4.9.7.0.2.4.4.${zone}` : `${profile === "br" ? "padaria" : "bakery"}.${zone}`;
  return { contact: "marina1", asn: "64500", organization: "11.222.333/0001-81" }[object] ?? name;
}

/** `given` holds what the user chose, and wins. Of the other objects, those that the user has `created` come first. */
export async function suggestions(registry, settings, client, template, given, created = []) {
  async function first(kind, parameters) {
    const [{ items }, ...recent] = await Promise.all([
      list(registry, kind, { limit: 20, ...parameters }),
      ...created.filter((each) => each.kind === kind).map(({ id }) => find(registry, kind, id)),
    ]);
    return [...new Map([...recent, ...items].filter(Boolean).map((item) => [item.id, item])).values()];
  }
  const isBr = settings.profile === "br", key = keyOf(template), kind = KINDS[template.object];
  const [contacts, hosts, organizations, messages, [domain]] = await Promise.all([
    first("contacts"),
    settings.policy.name_server_form === "hostObj" ? first("hosts") : [],
    isBr ? first("organizations") : [],
    template.object === "session" ? first("messages", { client }) : [],
    template.object === "host" ? first("domains", { client }) : [],
  ]);
  const subject = given[key] || (await suitedName(registry, settings, client, template)) ||
    (template.isPlain ? `${template.object}1` : madeUp(template, settings, domain));
  const id = key === "name" ? wireName(subject, settings) : subject;
  const object = kind && /renew|request/.test(template.label) ? await find(registry, kind, id) : null;
  const line = template.object === "ticket" ? await find(registry, "lines", id) : null;
  const table = tableFor(id, settings), hasExpired = Date.parse(object?.expires) <= Date.parse(state.clock.now);
  const own = (items) => items.find((item) => item.sponsor === client) ?? items[0];
  return {
    contact: own(contacts)?.id ?? "marina1",
    ns1: hosts[0]?.id ?? "ns1.example.net",
    ns2: hosts[1]?.id ?? "ns2.example.net",
    address: settings.zones.some((zone) => id.toLowerCase().endsWith(`.${zone}`)) ? "192.0.2.53" : "", // only glue has one
    organization: own(organizations.filter((each) => /^\d/.test(each.id)))?.id ?? "11.222.333/0001-81", // a handle holds no domain
    password: object?.auth_info || (settings.policy.secure_auth_info && /create/.test(template.label) ? "" : settings.default_auth_info),
    expires: (object?.expires ?? state.clock.now).slice(0, 10),
    ticket: own(line?.tickets ?? [])?.id ?? "1",
    table: table?.id,
    language: table?.languages[0] ?? table?.id,
    sub_product: subProduct(id, settings),
    month_day: "--12-31",
    message: messages[0]?.id ?? "1",
    currency: settings.prices.currency,
    fee: priceOf(settings, template.label.split(" ")[0], id.toLowerCase()),
    renewal_fee: hasExpired ? priceOf(settings, "renew", id.toLowerCase()) : "",
    now: state.clock.now,
    ...(await launchValues(registry, settings, client, template, id, given)),
    ...given,
    [key]: id,
  };
}
