// A launch: its calendar, the open applications, marks and claims.

import { get, list, registryPath } from "../api.js";
import { h } from "../ui/dom.js";
import { actionForm } from "../ui/forms.js";
import { profileOf, registries, registryTabs } from "../objects/kinds.js";
import { contestsCard } from "../launch/applications.js";
import { calendarCard } from "../launch/phases.js";
import { live } from "../live.js";
import { button, card, columns, download, empty, heading, href, joined, link, row, stack } from "../ui/parts.js";
import { absolute } from "../time.js";
import { number } from "../words.js";

const MOST_CLAIMS = 30;

const noLaunch = () => empty("No launch is planned",
  "The registry is open. Give it phases in a scenario, or load the shipped scenario launch at ", link(["desk"], "the desk"), ".");

function issuedMark(registry, { id, labels, not_before: start, not_after: end, encoded, xml }) {
  const create = href(["send"], { registry, template: "domain create (signed mark)", label: labels[0], mark: encoded });
  return [
    h("p", null, `Mark ${id} covers ${labels.join(", ")}, from `, absolute(start), " until ", absolute(end), "."),
    h("label", null, "Encoded mark", h("textarea", { rows: 4, readonly: true, onfocus: ({ target }) => target.select() }, encoded)),
    row(
      live(() => get(registryPath(registry)), ({ phases }) =>
        phases.some((phase) => phase.marks) && h("a.button", { href: create }, "Use it in a create")),
      button("Download the XML", () => download(`${labels[0]}.xml`, new Blob([xml], { type: "application/xml" })))),
  ];
}

const marks = (registry) => card("Issue a mark", actionForm("issue_mark", { verb: "Issue", shown: (mark) => issuedMark(registry, mark) }));

function claims(registry) {
  const check = ({ id, unicode_name: label }) => h("a", { href: href(["send"], { registry, template: "domain check (claims)", label: id }) }, label);
  return card("Labels with a claim", live(() => list(registry, "claims", { limit: MOST_CLAIMS }), ({ items, total }) =>
    total
      ? h("p", null, joined(items.map(check)), total > items.length && ` and ${number(total - items.length)} more`)
      : h("p.muted", null, "None. A scenario lists them under claims.")));
}

export function launch(parameters, chosen) {
  const able = registries().filter((each) => profileOf(each) === "gtld"), registry = chosen ?? able[0];
  if (!able.includes(registry)) {
    return empty(`This scenario has no gtld registry${chosen ? ` named ${chosen}` : ""}`, "Only that profile has a launch.");
  }
  return [
    heading("Launch", "Sunrise, landrush and claims, on the virtual clock.", registryTabs("launch", registry, able)),
    columns(stack(calendarCard(registry, noLaunch), claims(registry)), marks(registry)),
    contestsCard(registry, "Open applications"),
  ];
}
