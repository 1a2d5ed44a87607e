// Applications, with what the operator can do about each.

import { list } from "../api.js";
import { h } from "../ui/dom.js";
import { objectLink, status } from "../objects/kinds.js";
import { live } from "../live.js";
import { actionButton, card, empty, link, row } from "../ui/parts.js";
import { relative } from "../time.js";
import { counted } from "../words.js";

const MOST_NAMES = 8;

export const isOpen = (application) => !["allocated", "rejected"].includes(application.status);

function operatorButtons(registry, { id, unicode_name: name, status: stage }) {
  const review = (approve) => ({ registry, kind: "application", id, approve });
  const award = `The operator awarded ${name} to ${id}.`;
  return row(
    stage === "pendingValidation" && actionButton("Validate as operator", id, "review", review(true), `The operator validated ${id}.`),
    actionButton("Award as operator", id, "award_application", { registry, id }, award, stage === "pendingAllocation" && "primary"),
    actionButton("Reject as operator", id, "review", review(false), `The operator rejected ${id}.`, "danger"));
}

function outlook(applications) {
  const [{ status: stage, until }] = applications;
  if (stage === "pendingAllocation") return "The phase is over, and the name waits for the operator's award.";
  return ["The phase ends ", relative(until), applications.length > 1 ? ". The operator must then choose." : ". With no rival by then, it is allocated."];
}

/** The open applications for one name. */
export function contest(registry, applications) {
  return h("div.stack.tight", null,
    h("small", null, outlook(applications)),
    h("ul.stack.tight", null, applications.map((application) => h("li.item.row.spread", null,
      row(h("strong", null, objectLink(registry, "applications", application.id)), application.sponsor, status(application.status)),
      operatorButtons(registry, application)))));
}

export function contestsCard(registry, title) {
  const named = ({ id, unicode_name: name, applications }) =>
    h("div", null, h("strong", null, objectLink(registry, "domains", id, name)), contest(registry, applications));
  return card([title, link(["objects", registry, "applications"], "All applications")],
    live(() => list(registry, "contests", { limit: MOST_NAMES }), ({ items, total }) =>
      total
        ? [items.map(named), total > items.length && h("small", null, `${counted(total - items.length, "more name")} will show as these are decided.`)]
        : empty("No open applications", "In a phase that takes applications, each create makes one.")));
}
