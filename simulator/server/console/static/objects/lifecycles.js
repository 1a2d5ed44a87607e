// The life cycle of each kind of object under a registry's policy, and where an object stands in it.

const PHASES = { redemptionPeriod: "Redemption", pendingRestore: "Pending restore", pendingDelete: "Pending delete" };
const UNDER_REVIEW = [0.7, 2]; // clear of the labels around Registered

const lasts = (duration) => /[1-9]/.test(duration);
const inTransfer = (object) => object.transfer?.status === "pending";

/** A pending transfer and a review, which any living object may pass through. */
const detours = (home, policy) => [
  [home, "Pending transfer", "request"],
  ["Pending transfer", home, `≤ ${policy.transfer_approval}`],
  [home, "Under review", "command"],
  ["Under review", home, "decision"],
];
const reviewedCreate = (first) => [["Available", "Pending create", "review"], ["Pending create", first, "approve"]];

function detourOf(object) {
  if (object.review?.operation === "create") return "Pending create";
  return inTransfer(object) ? "Pending transfer" : object.review && "Under review";
}

function domainState(domain) {
  if (!domain) return "Available";
  const graces = domain.grace_statuses;
  return PHASES[graces[0]] || detourOf(domain) || (graces.includes("addPeriod") ? "Add grace" : graces.length ? "Grace period" : "Registered");
}

export function domainCycle(domain, policy, canRestore, isAppliedFor) {
  const current = !domain && isAppliedFor ? "Applied for" : domainState(domain);
  const box = (name, place, isInPolicy) => (isInPolicy || name === current) && { [name]: place };
  const hasAddGrace = lasts(policy.add_grace) || current === "Add grace";
  const hasRedemption = lasts(policy.redemption_period) || Object.values(PHASES).includes(current);
  const first = hasAddGrace ? "Add grace" : "Registered", start = hasAddGrace ? 0 : 1;
  const hasGrace = [policy.renew_grace, policy.auto_renew_grace, policy.transfer_grace].some(lasts);
  const isReviewed = policy.review.some((command) => /^(domain|number|e164):(create|\*)$/.test(command));
  const needsReport = policy.restore_reports && lasts(policy.restore_report_limit);
  return {
    current,
    states: {
      Available: [start, 1],
      Registered: [2, 1],
      "Pending transfer": [2, 0],
      ...box("Add grace", [1, 1], hasAddGrace),
      ...box("Grace period", [2, 2], hasGrace),
      ...box("Pending create", [start, 0], isReviewed),
      ...box("Applied for", [start, 2]),
      ...box("Under review", UNDER_REVIEW),
      ...box("Pending restore", [3, 0], hasRedemption && canRestore && needsReport),
      ...(hasRedemption ? { Redemption: [3, 1], "Pending delete": [4, 1], Purged: [4, 2] } : { Purged: [3, 1] }),
    },
    arrows: [
      ["Available", first, "create"],
      ...reviewedCreate(first),
      ["Available", "Applied for", "apply"],
      ["Applied for", first, "allocated"],
      ["Add grace", "Registered", policy.add_grace],
      ["Registered", "Grace period", policy.auto_renew ? "renew, expiry, transfer" : "renew, transfer"],
      ["Grace period", "Registered", "ends"],
      ["Registered", hasRedemption ? "Redemption" : "Purged", policy.auto_renew ? "delete" : "delete\nor expiry"],
      ["Redemption", "Pending restore", "restore"],
      ["Pending restore", "Redemption", policy.restore_report_limit],
      ["Pending restore", "Registered", "report"],
      ...(canRestore && !needsReport ? [["Redemption", "Registered", "restore", [3, 0.45], [2.55, 0.45]]] : []),
      ["Redemption", "Pending delete", policy.redemption_period],
      ["Pending delete", "Purged", policy.pending_delete_period],
      ...detours("Registered", policy),
    ],
  };
}

/** RFC 8334 §2.4, as far as the simulator uses it. */
export function applicationCycle({ status }) {
  const current = { pendingValidation: "Filed", validated: "Validated", pendingAllocation: "Contested", allocated: "Allocated", rejected: "Rejected" }[status];
  return {
    current,
    states: { Filed: [0, 1], Validated: [1.2, 1], Contested: [2.4, 1], Allocated: [3.7, 0.4], Rejected: [3.7, 1.6] },
    arrows: [
      ["Filed", "Validated", "validate"],
      ["Validated", "Contested", "phase ends\nwith rivals"],
      ["Filed", "Contested", "phase ends with rivals", [0.5, 1.55], [1.9, 1.55]],
      ["Contested", "Allocated", "award"],
      ["Contested", "Rejected", "a rival wins"],
      ["Validated", "Allocated", "phase ends with no rival", [1.2, 0.4], [2.7, 0.4]],
      ["Filed", "Allocated", "\nphase ends with no rival", [0, -0.1], [3.7, -0.1]],
      ["Filed", "Rejected", "reject", [0, 2.1], [3.7, 2.1]],
    ],
  };
}

/** Of an item of the listing `lines`. */
export function brNameCycle({ domain, released, tickets }, policy) {
  const unregistered = released
    ? { waiting: "Release list", offered: "Offered", assigned: "Assigned" }[released.state]
    : tickets.length ? "Ticket" : "Available";
  const current = domain ? detourOf(domain) || (domain.frozen ? "Frozen" : "Registered") : unregistered;
  return {
    current,
    states: {
      Available: [0, 1], Ticket: [1, 1], Registered: [2, 1], Frozen: [3, 1], "Release list": [4, 1],
      Offered: [4, 2], Assigned: [2, 2],
      ...(policy.domain_transfers && { "Pending transfer": [2, 0] }),
      ...(current === "Under review" && { "Under review": UNDER_REVIEW }),
    },
    arrows: [
      ["Available", "Ticket", "create"],
      ["Ticket", "Available", "time limit"],
      ["Ticket", "Registered", "cleared"],
      ["Registered", "Frozen", "expiry"],
      ["Frozen", "Registered", "renew"],
      ["Frozen", "Release list", policy.frozen_period],
      ["Registered", "Release list", "delete", [2.55, 0.45], [4, 0.45]],
      ["Release list", "Offered", "opens"],
      ["Offered", "Release list", "a tie"],
      ["Offered", "Assigned", "one ticket wins"],
      ["Assigned", "Registered", "cleared"],
      ["Offered", "Available", `no ticket in ${policy.release_length}`, [4, 2.55], [0, 2.55]],
      ...detours("Registered", policy),
    ],
  };
}

/** Of hosts, contacts, organizations and ASNs. */
export function simpleCycle(object, policy, kind) {
  const current = object ? detourOf(object) || (object.statuses.includes("linked") ? "In use" : "Active") : "Available";
  return {
    current,
    states: {
      Available: [0, 1],
      Active: [1.3, 1],
      ...(kind !== "asns" && { "In use": [2.6, 1] }),
      ...(["contacts", "asns"].includes(kind) && { "Pending transfer": [1.3, 0] }),
      ...(current === "Pending create" && { "Pending create": [0, 0] }),
      ...(current === "Under review" && { "Under review": [1.3, 2] }),
    },
    arrows: [
      ["Available", "Active", "create"],
      ...reviewedCreate("Active"),
      ["Active", "Available", "delete"],
      ["Active", "In use", "referred to"],
      ["In use", "Active", "no longer"],
      ...detours("Active", policy),
    ],
  };
}
