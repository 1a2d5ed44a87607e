// The registries at a glance, what is due, the latest traffic and the scenario's verdict.

import { isRegistrar } from "../access.js";
import { get, list } from "../api.js";
import { timeline } from "../clock.js";
import { h } from "../ui/dom.js";
import { entryList } from "../journal.js";
import { kindTitle, objectKinds, registries } from "../objects/kinds.js";
import { live, state } from "../live.js";
import { badge, card, columns, empty, heading, href, link, notice } from "../ui/parts.js";
import { counted, number } from "../words.js";

const PROFILES = { gtld: "Generic top-level domains", br: "Registro.br", enum: "Telephone numbers" };

function registryCard(registry) {
  const { port, profile } = state.info.registries[registry];
  const kinds = [...objectKinds(registry), "registrars", "messages"].slice(0, 6);
  const load = () => Promise.all(kinds.map(async (kind) => (await list(registry, kind, { limit: 1 })).total));
  return card([registry, h("code.muted", null, `${state.info.host}:${port}`)],
    h("small", null, `${PROFILES[profile] ?? profile} · ${state.info.ca_file ? "TLS" : "no TLS"}`),
    live(load, (totals) => h("div.counts", null, kinds.map((kind, index) =>
      h("a", { href: href(["objects", registry, kind]) }, h("b", null, number(totals[index])), kindTitle(kind))))));
}

function report({ expectations, advice }) {
  if (!expectations.length && !advice.length) {
    return empty("Nothing to report", "A scenario's expectations show here, and so does advice on your client's habits.");
  }
  return h("div.stack.tight", null,
    expectations.map(({ passed, description, detail }) =>
      h("div.item", null, badge(passed ? "met" : "not met", passed ? "good" : "bad"), ` ${description} `, h("small", null, `· ${detail}`))),
    advice.map(({ message, client, registry, count }) =>
      notice("warn", message, " ", h("small", null, `${client ?? "A client"} on ${registry}, ${counted(count, "time")}`))));
}

export function overview() {
  return [
    heading("Overview", `eppsim ${state.info.version}: domain registries on a virtual clock.`),
    h("div.tiles", null, registries().map(registryCard)),
    columns(
      !isRegistrar() && card(["Due next", link(["timeline"], "Timeline")], live(() => get("/v1/schedule", { limit: 6 }), ({ items }) =>
        items.length ? timeline(items) : empty("Nothing is due", "Expiries, transfers and ticket limits line up here."))),
      card(["Latest traffic", link(["traffic"], "All traffic")], live(() => get("/v1/journal", { last: 6, frames: false }), ({ items }) =>
        items.length ? entryList(items) : empty("No traffic yet", "Connect a client, run eppsim demo, or ", link(["send"], "send a command"), ".")))),
    card("Expectations and advice", live(() => get("/v1/report"), report)),
  ];
}
