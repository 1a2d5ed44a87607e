// Values for a template's blanks, taken from the registry so that the command can succeed as it stands.

import { find, list } from "./api.js";
import { state } from "./live.js";

const KINDS = { domain: "domains", e164: "domains", host: "hosts", contact: "contacts", asn: "asns" };

/** The blank that says which object a template is about. */
export const keyOf = ({ object }) => ({ contact: "id", asn: "number", organization: "organization" })[object] ?? "name";

function madeUp({ object }, { profile, zones: [zone] }, domain) {
  if (object === "host") return profile === "gtld" && domain ? `ns3.${domain.id}` : "ns3.example.org";
  const name = profile === "enum" ? `3.2.1.0.6.4.9.7.0.2.4.4.${zone}` : `${profile === "br" ? "padaria" : "bakery"}.${zone}`;
  return { contact: "marina1", asn: "64500", organization: "11.222.333/0001-81" }[object] ?? name;
}

/** `given` holds what the user chose, and wins. */
export async function suggestions(registry, settings, client, template, given) {
  const first = async (kind, parameters) => (await list(registry, kind, { limit: 20, ...parameters })).items;
  const isBr = settings.profile === "br", key = keyOf(template), kind = KINDS[template.object];
  const [contacts, hosts, organizations, messages, [domain]] = await Promise.all([
    first("contacts"),
    settings.policy.name_server_form === "hostObj" ? first("hosts") : [],
    isBr ? first("organizations") : [],
    template.object === "session" ? first("messages", { client }) : [],
    template.object === "host" ? first("domains", { client }) : [],
  ]);
  const id = given[key] || madeUp(template, settings, domain);
  const object = kind && /renew|request/.test(template.label) ? await find(registry, kind, id) : null;
  const line = template.object === "ticket" ? await find(registry, "lines", id) : null;
  const own = (items) => items.find((item) => item.sponsor === client) ?? items[0];
  return {
    contact: own(contacts)?.id ?? "marina1",
    ns1: hosts[0]?.id ?? "ns1.example.net",
    ns2: hosts[1]?.id ?? "ns2.example.net",
    organization: own(organizations.filter((each) => /^\d/.test(each.id)))?.id ?? "11.222.333/0001-81", // a handle holds no domain
    password: object?.auth_info || "2fooBAR",
    expires: (object?.expires ?? state.clock.now).slice(0, 10),
    ticket: own(line?.tickets ?? [])?.id ?? "1",
    message: messages[0]?.id ?? "1",
    now: state.clock.now,
    ...given,
    [key]: id,
  };
}
