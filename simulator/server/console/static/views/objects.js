// A registry's objects of one kind, searched and paged by the server.

import { isRegistrar } from "../access.js";
import { list, request } from "../api.js";
import { h } from "../ui/dom.js";
import { cellsOf, kindTitle, objectKinds, profileOf, registries, registryTabs, singular } from "../objects/kinds.js";
import { button, card, download, empty, heading, href, link, row } from "../ui/parts.js";
import { listing } from "./listing.js";
import { objectPage } from "./object.js";

const ONLY_LISTED = ["messages", "registrars", "tokens", "maintenance"];
const HINTS = {
  applications: "A domain create makes one in a launch phase that takes applications.",
  tickets: "A domain create makes a ticket, which lasts until nothing is pending.",
  released: "Deleted and removed names wait here for the next release process.",
  tokens: "An allocation token lets its holder create or transfer one name. Add one with add_objects.",
  maintenance: "In a maintenance window, the registry refuses every command. Add one with set_maintenance.",
  messages: "Poll messages stay here until their registrar acknowledges them.",
};

function nothing(registry, kind) {
  const create = href(["send"], { registry, template: `${kind === "numbers" ? "e164" : singular(kind)} create` });
  return empty("Nothing here yet", HINTS[kind] ?? [h("a", { href: create }, "Create one"), !isRegistrar() && [", or ", link(["desk"], "load a scenario")], "."]);
}

const exportDomains = async (registry) =>
  download(`${registry}-domains.csv`, await (await request(`/v1/registries/${registry}/domains.csv`)).blob());

export function objects(parameters, registry = registries()[0], kind = objectKinds(registry)[0], ...rest) {
  const kinds = [...objectKinds(registry), ...ONLY_LISTED].filter((each) => each !== "tokens" || (profileOf(registry) === "gtld" && !isRegistrar()));
  const id = rest.filter(Boolean).join("/"); // a CNPJ has a slash
  if (!profileOf(registry) || !kinds.includes(kind)) {
    return empty(`This scenario has no ${kind} in a registry named ${registry}`, link(["objects"], "See what it has"));
  }
  if (id && !ONLY_LISTED.includes(kind)) return objectPage(registry, kind, id);
  if (id) history.replaceState(null, "", href(["objects", registry, kind], { q: id }));
  const tab = (each) => h("a", { href: href(["objects", registry, each]), "aria-current": each === kind && "page" }, kindTitle(each));
  return [
    heading("Objects", "What each registry holds, as of the virtual time.", registryTabs("objects", registry)),
    card(null,
      h("nav.tabs", { "aria-label": "Kinds" }, kinds.map(tab)),
      listing(registry, id ? { q: id } : parameters, {
        read: (filter) => list(registry, kind, filter),
        cells: cellsOf(registry, kind),
        nothing: () => nothing(registry, kind),
      }),
      ["domains", "numbers"].includes(kind) && row(button("Export all as CSV", () => exportDomains(registry)))),
  ];
}
