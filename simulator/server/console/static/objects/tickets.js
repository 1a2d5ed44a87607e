// The tickets for a .br name, in their order, with what the operator can do about each pending.

import { decisionButton } from "./decisions.js";
import { h } from "../ui/dom.js";
import { isCleared, objectLink, pendingBadge } from "./kinds.js";
import { actionButton, badge, href, row } from "../ui/parts.js";
import { relative } from "../time.js";

function subjectOf({ kind, type, host }) {
  if (kind === "dns") return host ? `Name server ${host}` : "Too few name servers";
  return kind === "doc" ? `Document ${type}` : "Release process";
}

function remedy(registry, { number: ticket, name }, { kind, type, host, status }) {
  if (kind === "doc") {
    const fields = { registry, ticket, type, status: "received" };
    return actionButton("Accept", `${type} of ticket ${ticket}`, "set_document", fields, `${type} was accepted.`);
  }
  if (kind === "dns") {
    const fields = { host, domain: name, status: "authoritativeAnswer" };
    return host && actionButton("Mend", `${host} for ${name}`, "set_nameserver", fields, `${host} now answers for ${name}.`);
  }
  return status === "waiting" && actionButton("Award", `ticket ${ticket}`, "award_ticket", { registry, ticket }, `Ticket ${ticket} won.`);
}

function pendingLine(registry, ticket, pending) {
  const isOpen = !isCleared(pending) && pending.status !== "denied";
  return h("div.item.row.spread", null,
    row(subjectOf(pending), pendingBadge(pending), isOpen && h("small", null, "ends ", relative(pending.limit))),
    isOpen && remedy(registry, ticket, pending));
}

/** `isLine`: these are all the tickets for one name, so each has a place. */
export function ticketList(registry, tickets, isLine) {
  return h(isLine ? "ol.tickets" : "ul.stack", null, tickets.map((ticket, index) => {
    const { id, sponsor, organization, pendings } = ticket;
    const update = href(["send"], { registry, client: sponsor, template: "ticket update", name: ticket.name, ticket: id });
    return h("li.ticket", null, isLine && h("span.place", null, index + 1), h("div.stack.tight", null,
      h("div.row.spread", null,
        row(
          h("strong", null, objectLink(registry, "tickets", id, `Ticket ${id}`)), ticket.unicode_name,
          h("small", null, isLine ? `${organization} · ${sponsor}` : sponsor),
          ticket.flags.map((flag) => badge(`flag ${flag}`, "info"))),
        row(
          isLine && h("a.button", { href: update }, "Update"),
          decisionButton(registry, "ticket", id, false, `ticket ${id}`))),
      pendings.map((pending) => pendingLine(registry, ticket, pending)),
      pendings.every(isCleared) && h("div.item", null,
        ticket.due ? ["Nothing is pending. It becomes a domain ", relative(ticket.due), "."] : "Nothing is pending. It waits for an earlier ticket.")));
  }));
}
