// A registry's price list. Amounts stay the strings that the simulator wrote, and nothing here does sums with them.

import { h } from "../ui/dom.js";
import { objectLink, plural } from "../objects/kinds.js";
import { badge, card, table } from "../ui/parts.js";
import { title } from "../words.js";

export const PRICED = ["create", "renew", "transfer", "restore"];

export const amount = (text) => h("span.amount", null, text);
export const premiumOf = ({ prices }, name) => (Object.hasOwn(prices.premium, name) ? prices.premium[name] : null);

/** The price of a year, or of a restore: the name's own, else its zone's, else the registry's. */
export function priceOf(settings, command, name) {
  const { prices, zones } = settings;
  const [zone] = zones.filter((each) => name.endsWith(`.${each}`)).sort((a, b) => b.length - a.length);
  return premiumOf(settings, name)?.[command] ?? prices.zones[zone]?.[command] ?? prices[command];
}

export const units = ({ prices }) => h("small", null, `In ${prices.currency} for a year. A restore has one flat price.`,
  (prices.sync || prices.sync_month) && ` A sync costs ${prices.sync ?? 0}, and ${prices.sync_month ?? 0} for each month.`);
const priceCells = (price) => Object.fromEntries(PRICED.map((command) => [title(command), (row) => amount(price(row, command))]));

export function standardPrices({ prices }) {
  const zones = Object.entries(prices.zones);
  return table([...zones, [zones.length ? "Other zones" : "All zones", prices]], {
    Zone: ([zone]) => zone,
    ...priceCells(([, rates], command) => rates[command] ?? prices[command]),
  });
}

export const premiumCells = (registry, settings) => ({
  Name: (name) => objectLink(registry, plural(registry, "domain"), name),
  Class: (name) => badge(premiumOf(settings, name).class, "warn"),
  ...priceCells((name, command) => priceOf(settings, command, name)),
});

/** For a name's own page. */
export function premiumCard(settings, name) {
  const premium = premiumOf(settings, name);
  return premium && card(["Premium price", badge(premium.class, "warn")],
    table([name], priceCells((_, command) => priceOf(settings, command, name))), units(settings));
}
