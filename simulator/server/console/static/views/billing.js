// A registry's money: balances, deposits, prices and the statement.

import { get, list, registryPath } from "../api.js";
import { balanceCells, newestFirst, statementCells } from "../billing/accounts.js";
import { premiumForm, removalButton } from "../billing/premium_form.js";
import { premiumCells, standardPrices, units } from "../billing/prices.js";
import { h } from "../ui/dom.js";
import { actionForm } from "../ui/forms.js";
import { profileOf, registries, registryTabs } from "../objects/kinds.js";
import { live } from "../live.js";
import { wireName } from "../objects/names.js";
import { card, columns, disclosure, empty, heading, link, pageAt, pager, row, searchBox, stack, table } from "../ui/parts.js";
import { listing, registrarIds } from "./listing.js";

const PAGE = 10;

/** `read` gives the page for {offset, limit}, and `draw` shows it. */
function paged(read, draw) {
  let offset = 0;
  const turn = (to) => {
    offset = to;
    shown.reload();
  };
  const shown = live(() => pageAt(offset, PAGE, read), (page) => [draw(page), page.total > PAGE && pager(page, PAGE, turn)]);
  return Object.assign(shown, { turn });
}

const balances = (registry) =>
  card("Balances", paged((paging) => list(registry, "registrars", paging), ({ items }) => table(items, balanceCells(registry))));

const deposit = (registry, client) => card("Deposit",
  live(() => registrarIds(registry), (ids) => actionForm("deposit", {
    verb: "Deposit",
    fixed: { registry },
    menus: { client: ids },
    initial: { client: ids.includes(client) ? client : ids[0] },
    done: ({ id, balance, currency }) => `${id} now has ${balance} ${currency}.`,
  })),
  h("small", null, "A registrar with no limit starts from zero, and has a limit from then on."));

const prices = (registry) =>
  card("Prices", live(() => get(registryPath(registry)), (settings) => [standardPrices(settings), units(settings)]));

function premiumNames(registry) {
  let sought = "";
  async function read({ offset, limit }) {
    const settings = await get(registryPath(registry)), part = wireName(sought, settings).toLowerCase();
    const names = Object.keys(settings.prices.premium).filter((name) => name.includes(part)).sort();
    return { settings, sought, total: names.length, items: names.slice(offset, offset + limit) };
  }
  const names = paged(read, ({ settings, items }) => (items.length
    ? table(items, { ...premiumCells(registry, settings), "": (name) => removalButton(registry, name) })
    : h("p.muted", null, sought ? "No premium name matches." : "No name has a price of its own.")));
  const search = (text) => {
    sought = text;
    names.turn(0);
  };
  return card("Premium names", row(searchBox("Search premium names", "", search)), names);
}

const priceForm = (registry) => disclosure("Change prices", () =>
  actionForm("set_prices", { verb: "Set prices", fixed: { registry }, done: () => "The prices were set." }));

const statement = (registry, parameters) => card(["Statement", h("small", null, "Newest first")], listing(registry, parameters, {
  read: (filter) => newestFirst(registry, filter),
  cells: statementCells(registry),
  nothing: () => empty("No transactions yet", "Each charge, refund and deposit shows here."),
}));

export function billing(parameters, registry = registries()[0]) {
  if (!profileOf(registry)) return empty(`This scenario has no registry named ${registry}`, link(["billing"], "See what it has"));
  return [
    heading("Billing", "What commands cost, and what each registrar has left.", registryTabs("billing", registry)),
    columns(
      stack(balances(registry), deposit(registry, parameters.client)),
      stack(prices(registry), priceForm(registry), disclosure("Set a premium price", () => premiumForm(registry)))),
    premiumNames(registry),
    statement(registry, parameters),
  ];
}
