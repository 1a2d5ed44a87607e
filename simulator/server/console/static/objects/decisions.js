// What waits for the operator on an object: a transfer, or a command under review.

import { h } from "../ui/dom.js";
import { actionButton, row } from "../ui/parts.js";
import { relative } from "../time.js";

export const isPending = (object) => Boolean(object?.review) || object?.transfer?.status === "pending";

export function pendingInWords({ review, transfer }) {
  const due = review ? review.due : transfer.settled;
  return [
    review ? `The ${review.operation} is under review` : `Transfer from ${transfer.losing} to ${transfer.gaining}`,
    due && h("small", null, review ? " · decided " : " · approved by itself ", relative(due)),
  ];
}

/** The label names the operator, because a registrar can also approve or reject a transfer, with another outcome. */
export function decisionButton(registry, kind, id, approve, about = id) {
  const [verb, outcome, look] = approve ? ["Approve", "approved", "primary"] : ["Deny", "denied", "danger"];
  return actionButton(`${verb} as operator`, about, "review", { registry, kind, id, approve }, `The operator ${outcome} ${about}.`, look);
}

export const decisionButtons = (registry, kind, id) => row([true, false].map((approve) => decisionButton(registry, kind, id, approve)));
