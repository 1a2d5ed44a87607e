// The kinds of object: which profile has them, how they are listed, and where their pages are.

import { isRegistrar } from "../access.js";
import { h } from "../ui/dom.js";
import { state } from "../live.js";
import { badge, disclosure, href, link, row } from "../ui/parts.js";
import { absolute, day, relative } from "../time.js";
import { phaseTitle, title } from "../words.js";
import { xmlBlock } from "../ui/xml.js";

const messageText = ({ text, xml }) => [text, xml && disclosure("XML", () => xmlBlock("The message's XML", xml))];

const BY_PROFILE = {
  gtld: ["domains", "hosts", "contacts", "applications"],
  br: ["domains", "tickets", "released", "organizations", "contacts", "asns"],
  enum: ["numbers", "hosts", "contacts"],
};
const TONES = [
  [/^(ok|published|resolved|received|srfOk|dsOk|assigned|allocated|registered)$/, "good"],
  [/Hold$|^(frozen|denied|rejected|suspended|redemptionPeriod|pendingDelete)$/, "bad"],
  [/^(pending|waiting)/, "warn"],
  [/Period$|Prohibited$|^(offered|validated)$/, "info"],
];

export const registries = () => Object.keys(state.info.registries);
export const profileOf = (registry) => state.info.registries[registry]?.profile;
export const objectKinds = (registry) => [
  ...(BY_PROFILE[profileOf(registry)] ?? BY_PROFILE.gtld)
    .filter((kind) => (kind !== "contacts" || !state.info.registries[registry]?.thin) && (kind !== "released" || !isRegistrar())),
  ...(state.info.registries[registry]?.plain_objects ?? []),
];
export const kindTitle = (kind) => ({ asns: "ASNs", released: "Release list" })[kind] ?? title(kind);
export const singular = (kind) => kind.replace(/s$/, "");

export function plural(registry, kind) {
  if (kind === "domain" && profileOf(registry) === "enum") return "numbers";
  return ["released", "maintenance"].includes(kind) ? kind : `${kind}s`;
}

export const objectLink = (registry, kind, id, text = id) => link(["objects", registry, kind, id], text);
export const registryTabs = (view, current, names = registries()) => h("nav.row", { "aria-label": "Registries" }, names.map((name) =>
  h("a.button", { href: href([view, name]), "aria-current": name === current && "page" }, name)));
export const status = (value) => badge(value, TONES.find(([pattern]) => pattern.test(value))?.[1]);

export function statuses(object) {
  const { grace_statuses: graces = [], publication, frozen, suspended } = object;
  const all = [...object.statuses, ...graces, publication, frozen && "frozen", suspended && "suspended"];
  return row([...new Set(all)].filter(Boolean).map(status));
}

export const pendingBadges = ({ pendings }) =>
  row(pendings.length ? pendings.map((each) => pendingBadge(each, `${each.kind}: ${each.status}`)) : badge("clean", "good"));

export const isCleared = (pending) => ["received", "srfOk", "resolved", "dsOk"].includes(pending.status);
export const pendingBadge = (pending, text = pending.status) =>
  badge(text, isCleared(pending) ? "good" : pending.status === "denied" ? "bad" : "warn");

/** The columns of a kind's table. */
export function cellsOf(registry, kind) {
  const page = (text) => (item) => objectLink(registry, kind, item.id, text?.(item));
  const key = (name) => (item) => item[name];
  const common = { Status: statuses, Sponsor: key("sponsor") };
  const Expires = (item) => [day(item.expires), " ", h("small", null, relative(item.expires))];
  return {
    domains: { Name: page(key("unicode_name")), ...common, Expires },
    numbers: { Number: page(key("number")), Name: key("name"), ...common, Expires },
    hosts: { Name: page(), Addresses: (host) => host.addresses.join(", "), ...common },
    contacts: { Id: page(), Name: key("name"), Email: key("email"), ...common },
    organizations: { Id: page(), Name: key("name"), ...common },
    asns: { Number: page((asn) => `AS${asn.id}`), Organization: key("organization"), ...common, Expires },
    tickets: {
      Ticket: page((ticket) => `#${ticket.id}`),
      Name: (ticket) => objectLink(registry, "domains", ticket.name, ticket.unicode_name),
      Organization: key("organization"),
      Pendings: pendingBadges,
      Sponsor: key("sponsor"),
    },
    applications: {
      Id: page(),
      Name: (application) => objectLink(registry, "domains", application.name, application.unicode_name),
      Status: (application) => status(application.status),
      Phase: (application) => phaseTitle(application.phase, application.phase_name),
      Sponsor: key("sponsor"),
    },
    released: { Name: page(), State: (name) => status(name.state), Until: (name) => absolute(name.until), Offers: key("offers") },
    messages: { Id: key("id"), For: key("client"), Queued: (message) => absolute(message.queued), Text: messageText },
    maintenance: {
      Id: key("id"),
      From: (each) => absolute(each.from),
      Until: (each) => absolute(each.until),
      Systems: ({ systems }) => systems.map(({ name, impact }) => `${name}: ${impact}`).join(", "),
      Reason: key("reason"),
      About: ({ name, descriptions }) => name || descriptions?.[0]?.text,
    },
    tokens: {
      Name: key("name"),
      Token: (each) => h("code", null, each.token),
      Used: (each) => (each.used ? [absolute(each.used), ` by ${each.client}`] : badge("unused", "good")),
      "": (each) => !each.used && h("a", { href: href(["send"], { registry, template: "domain create (token)", subject: each.name }) }, "Use it"),
    },
    registrars: {
      Id: key("id"),
      Login: (account) => account.login ?? account.id,
      Password: (account) => h("code", null, account.password),
      Certificate: (account) => (account.certificate ? badge("on file", "info") : badge("none")),
      Balance: ({ id, balance, currency }) =>
        h("a", { href: !isRegistrar() && href(["billing", registry], { client: id }) }, balance === null ? "no limit" : `${balance} ${currency}`),
      Sessions: key("sessions"),
      Messages: key("messages"),
    },
  }[kind] ?? { Id: page(), ...common };
}
