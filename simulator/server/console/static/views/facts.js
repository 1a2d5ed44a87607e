// An object's keys as a list that people can read.

import { h } from "../ui/dom.js";
import { objectLink, plural } from "../objects/kinds.js";
import { joined } from "../ui/parts.js";
import { absolute } from "../time.js";
import { spaced, title } from "../words.js";

const SHOWN_ELSEWHERE = ["id", "statuses", "grace_statuses", "grace_ends", "publication", "frozen", "pendings", "review", "unicode_name"];
const TIMES = ["created", "updated", "transferred", "expires", "until", "due"];
const LABELS = { roid: "ROID", auth_info: "authInfo", ds: "DS", naptrs: "NAPTR", nameservers: "Name servers", ttls: "TTLs", idn_table: "IDN table", phase_name: "Sub-phase" };

const isBlank = (value) => value === null || value === "" || (typeof value === "object" && !Object.keys(value).length);
const lines = (items) => items.map((item) => h("div", null, item));

function plain(value) {
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value !== "object") return String(value);
  if (Array.isArray(value)) return lines(value.map(plain));
  return Object.entries(value).filter(([, each]) => !isBlank(each)).map(([key, each]) => `${spaced(key)} ${each}`).join(", ");
}

/** One line for each value of kept data, with its path. Names are the operator's, so they stay as they are. */
function keptLines(value, path = []) {
  if (Array.isArray(value)) return value.flatMap((each) => keptLines(each, path));
  if (typeof value !== "object") return [`${path.join(" / ")}: ${value}`];
  return Object.entries(value).flatMap(([name, each]) => keptLines(each, name === "#text" ? path : [...path, name]));
}

export function facts(registry, kind, object, policy) {
  const to = (target) => (id) => objectLink(registry, target, id);
  const hosts = (names) => lines(policy.name_server_form === "hostObj" ? names.map(to("hosts")) : names);
  const special = {
    ...Object.fromEntries(TIMES.map((key) => [key, absolute])),
    ttls: (data) => lines(keptLines(data)),
    kept: (data) => lines(keptLines(data)),
    data: (data) => lines(keptLines(data)),
    registrant: to("contacts"),
    contacts: (roles) => lines(Object.entries(roles).map(([role, ids]) => [joined(ids.map(to("contacts"))), h("small", null, ` ${role}`)])),
    nameservers: hosts,
    hosts,
    variants: (names) => lines(names.map(to("domains"))),
    domain: to(plural(registry, "domain")),
    ...(kind === "applications" && { name: to("domains") }),
    transfer: ({ status, losing, gaining }) => `${status}, from ${losing} to ${gaining}`,
    ...(!["contacts", "organizations"].includes(kind) && { organization: to("organizations") }),
  };
  return h("dl.facts", null, Object.entries(object)
    .filter(([key, value]) => !SHOWN_ELSEWHERE.includes(key) && !isBlank(value))
    .map(([key, value]) => [h("dt", null, LABELS[key] ?? title(key)), h("dd", null, (special[key] ?? plain)(value))]));
}
