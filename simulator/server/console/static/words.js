// Result codes and clock events in plain words.

const RESULTS = {
  1000: "Done.",
  1001: "Accepted, but not finished. The outcome will come as a poll message.",
  1300: "The poll queue is empty.",
  1301: "Here is the oldest message. It stays in the queue until it is acknowledged.",
  1500: "Logged out. The registry closes the connection.",
  2000: "EPP has no such command.",
  2001: "The frame is not well-formed XML, or breaks the schema.",
  2002: "The command came at the wrong moment, such as before a login.",
  2003: "Something that the registry requires is missing.",
  2004: "A value is out of range.",
  2005: "A value is not written in the right form.",
  2100: "The registry does not speak this version of EPP.",
  2101: "The registry does not offer this command for this kind of object.",
  2102: "The registry does not offer an option that the command uses.",
  2103: "An extension is not offered, or was not selected at login.",
  2104: "The registrar could not be charged.",
  2105: "The object cannot be renewed now.",
  2106: "The object cannot be transferred now.",
  2200: "The registrar's id, password or certificate is wrong.",
  2201: "This registrar may not do that. Usually another one sponsors the object.",
  2202: "The object's authInfo password is wrong.",
  2300: "A transfer is pending, and must be settled first.",
  2301: "No transfer is pending.",
  2302: "The object exists already.",
  2303: "The object, or one that it refers to, does not exist.",
  2304: "A status of the object forbids this.",
  2305: "Other objects depend on this one.",
  2306: "A value is valid EPP, but against this registry's policy.",
  2307: "This kind of object is not offered, or was not selected at login.",
  2308: "The data breaks the registry's data policy. On .br, a name server failed its check.",
  2400: "The registry failed. The same command may work later.",
  2500: "The registry failed, and closes the connection.",
  2501: "Too many logins failed. The registry closes the connection.",
  2502: "The registrar is over its limit. The registry closes the connection.",
};

const EVENTS = {
  expiry: "Registration expires",
  transfer_approval: "Registry approves the transfer",
  review: "Review is decided",
  redemption_end: "Redemption ends",
  restore_reminder: "Sponsor is reminded of the restore report",
  restore_lapse: "Restore lapses without a report",
  purge: "Name is purged",
  registration: "Ticket becomes a domain",
  publication: "Change reaches the zone",
  removal: "Frozen domain is removed",
  dns_limit: "Time to mend the name servers ends",
  document_limit: "Time to hand in documents ends",
  release_denial: "Losing ticket is denied",
  offer: "Release process opens",
  offer_end: "Release process closes",
  phase_end: "Application's phase ends",
  idle_close: "Idle session is closed",
};

/** The grace periods that end with no event on the clock, by their RFC 3915 status. */
export const GRACES = {
  addPeriod: "Add grace period",
  renewPeriod: "Renew grace period",
  autoRenewPeriod: "Auto-renew grace period",
  transferPeriod: "Transfer grace period",
};

export const spaced = (key) => key.replaceAll("_", " ");
export const title = (key) => key[0].toUpperCase() + spaced(key.slice(1));
export const number = (value) => value.toLocaleString("en");
export const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
export const phaseTitle = (phase, name) => (name ? `${phase} (${name})` : phase);
export const resultInWords = (code) => RESULTS[code] ?? "RFC 5730 defines no such result code.";

export function eventInWords({ event, kind }) {
  if (kind === "timeline") return `Scenario step: ${spaced(event)}`;
  return event in GRACES ? `${GRACES[event]} ends` : EVENTS[event] ?? title(event);
}
