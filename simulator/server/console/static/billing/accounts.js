// Registrars' balances, and the lines of their statements.

import { list } from "../api.js";
import { h } from "../ui/dom.js";
import { objectLink, plural } from "../objects/kinds.js";
import { badge, href, row } from "../ui/parts.js";
import { absolute } from "../time.js";
import { spaced } from "../words.js";
import { amount } from "./prices.js";

/** A registry's amounts all have the same decimals, so they compare exactly without the point. */
const minorUnits = (text) => BigInt(text.replace(".", ""));

function warning({ balance, credit_limit: credit, low_balance: low }) {
  if (minorUnits(balance) + minorUnits(credit) <= 0) return badge("no funds", "bad");
  return low !== null && minorUnits(balance) <= minorUnits(low) && badge("low", "warn");
}

export const balanceCells = (registry) => ({
  Registrar: ({ id }) => h("a", { href: href(["billing", registry], { client: id }) }, id),
  Balance: (account) => (account.balance === null
    ? h("span.amount.muted", null, "no limit")
    : h("span.amount", null, row(warning(account), `${account.balance} ${account.currency}`))),
  Credit: (account) => amount(account.balance !== null && account.credit_limit),
  "Low at": (account) => amount(account.low_balance),
});

export const statementCells = (registry) => ({
  For: ({ type, command, object }) => [
    type === "charge" ? spaced(command) : [badge(type, "good"), command && ` ${spaced(command)}`],
    object && [" ", objectLink(registry, plural(registry, "domain"), object)],
  ],
  Amount: (line) => amount(line.type !== "charge" && !line.amount.startsWith("-") ? `+${line.amount}` : line.amount),
  Balance: (line) => amount(line.balance),
  Registrar: (line) => line.client,
  Time: (line) => h("span.unbroken", null, absolute(line.time)),
  svTRID: (line) => line.svTRID && h("code.unbroken", null, line.svTRID),
});

/** A page that counts from the newest transaction. The listing itself counts from the oldest. */
export async function newestFirst(registry, { offset, limit, ...filter }) {
  const { total } = await list(registry, "transactions", { ...filter, limit: 1 });
  const end = total - offset, start = Math.max(0, end - limit);
  if (end <= 0) return { total, items: [] };
  const { items } = await list(registry, "transactions", { ...filter, offset: start, limit: end - start });
  return { total, items: items.toReversed() };
}
