// A list that the server searches and pages, with its filters kept in the address.

import { list } from "../api.js";
import { live } from "../live.js";
import { empty, pageAt, pager, remember, row, searchBox, select, table } from "../ui/parts.js";

const PAGE = 25;
const MOST_REGISTRARS = 1000;

export const registrarIds = async (registry) =>
  (await list(registry, "registrars", { limit: MOST_REGISTRARS })).items.map((each) => each.id);

/** `read` gives the page for {q, client, offset, limit}, and `nothing` what stands for a list that is empty unfiltered. */
export function listing(registry, parameters, { read, cells, nothing }) {
  const filter = { q: parameters.q, client: parameters.client, offset: Math.max(0, parseInt(parameters.offset) || 0) };
  const change = (changes) => {
    Object.assign(filter, { offset: 0 }, changes);
    remember({ ...filter, offset: filter.offset || null });
    results.reload();
  };
  const load = async () => ({ ...(await pageAt(filter.offset, PAGE, (paging) => read({ ...filter, ...paging }))), filter });
  const results = live(load, (page) => {
    if (page.offset !== filter.offset && results.isConnected) change({ offset: page.offset });
    if (page.total) return [table(page.items, cells), pager(page, PAGE, (offset) => change({ offset }))];
    return filter.q || filter.client ? empty("Nothing matches", "A search looks for any part of a name or an id.") : nothing();
  });
  const onchange = ({ target }) => change({ client: target.value });
  const registrars = live(() => registrarIds(registry), (ids) =>
    select([["", "All registrars"], ...ids], filter.client, { "aria-label": "Registrar", onchange }));
  return [row(searchBox("Search by name or id", filter.q, (q) => change({ q })), registrars), results];
}
