// What waits for the operator on an object: a transfer, or a command under review.

import { h } from "./dom.js";
import { actionButton, row } from "./parts.js";
import { relative } from "./time.js";

export const isPending = (object) => Boolean(object?.review) || object?.transfer?.status === "pending";

export function pendingInWords({ review, transfer }) {
  const due = review ? review.due : transfer.settled;
  return [
    review ? `The ${review.operation} is under review` : `Transfer from ${transfer.losing} to ${transfer.gaining}`,
    due && h("small", null, review ? " · decided " : " · approved by itself ", relative(due)),
  ];
}

export function decisionButtons(registry, kind, id) {
  const decide = (label, approve, outcome, look) =>
    actionButton(label, id, "review", { registry, kind, id, approve }, `${outcome}: ${id}`, look);
  return row(decide("Approve", true, "Approved", "primary"), decide("Deny", false, "Denied", "danger"));
}
