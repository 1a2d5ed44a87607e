// What each zone publishes now.

import { get, queryString, request } from "../api.js";
import { h } from "../ui/dom.js";
import { live, state } from "../live.js";
import { button, card, download, heading, href, notice, table } from "../ui/parts.js";
import { counted, number } from "../words.js";

const MOST_SHOWN = 200;

function records(zone) {
  const path = `/v1/zones/${encodeURIComponent(zone.name)}${queryString({ registry: zone.registry })}`;
  let page; // writing a large zone holds the server up, so it is read again only when asked
  async function load() {
    if (page?.total > MOST_SHOWN) return page;
    const lines = (await (await request(path)).text()).split("\n").filter((line) => line.includes("\t"));
    return (page = { total: lines.length, rows: lines.slice(0, MOST_SHOWN).map((line) => line.split("\t")) });
  }
  function refresh() {
    page = null;
    return shown.reload();
  }
  const shown = live(load, ({ total, rows }) => [
    table(rows, { Name: (cells) => cells[0], Type: (cells) => cells[3], Data: (cells) => h("code", null, cells[4]) }),
    total > MOST_SHOWN
      ? h("div.row.spread", null, h("small", null, `The first ${MOST_SHOWN} of ${number(total)} records, as last read`), button("Read again", refresh))
      : h("small", null, counted(total, "record")),
  ]);
  const save = async () => download(`${zone.name}.zone`, await (await request(path)).blob());
  return card([`${zone.name} on ${zone.registry}`, button("Download", save)],
    !zone.in_dns && notice("warn", "Another registry has this zone too, and DNS answers from that one."), shown);
}

export function zones(parameters, registry, name) {
  const { dns_port: port, host } = state.info;
  return [
    heading("Zones", ["What the registries publish. ", port && h("code", null, `dig @${host} -p ${port} NAME NS`)]),
    live(() => get("/v1/zones", { limit: 1000 }), ({ items }) => {
      const chosen = items.find((zone) => zone.registry === registry && zone.name === name) ?? items[0];
      return [
        h("nav.row", { "aria-label": "Zones" }, items.map((zone) =>
          h("a.button", { href: href(["zones", zone.registry, zone.name]), title: zone.registry, "aria-current": zone === chosen && "page" }, zone.name))),
        records(chosen),
      ];
    }),
  ];
}
