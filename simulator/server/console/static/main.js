// Starts the console, and shows the view that the address names.

import { isRegistrar } from "./access.js";
import { mountClock } from "./clock.js";
import { fill, h, ignoreRepeats, svg } from "./ui/dom.js";
import { start, state } from "./live.js";
import { empty, href, link } from "./ui/parts.js";
import { mountPreferences } from "./preferences.js";
import { billing } from "./views/billing.js";
import { classView } from "./views/class.js";
import { desk } from "./views/desk.js";
import { launch } from "./views/launch.js";
import { objects } from "./views/objects.js";
import { overview } from "./views/overview.js";
import { schedule } from "./views/schedule.js";
import { send } from "./views/send.js";
import { traffic } from "./views/traffic.js";
import { zones } from "./views/zones.js";

const VIEWS = [
  ["", "Overview", overview, "M4 4h6v7H4zM14 4h6v4h-6zM14 12h6v8h-6zM4 15h6v5H4z"],
  ["objects", "Objects", objects, "M12 3l9 5-9 5-9-5zM3 12l9 5 9-5M3 16l9 5 9-5"],
  ["timeline", "Timeline", schedule, "M4 5h16v15H4zM4 10h16M8 3v4M16 3v4"],
  ["traffic", "Traffic", traffic, "M4 8h16l-4-4M20 16H4l4 4"],
  ["zones", "Zones", zones, "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18zM3 12h18M12 3c-5 5-5 13 0 18 5-5 5-13 0-18"],
  ["billing", "Billing", billing, "M3 6h18v12H3zM3 10h18M7 14h4"],
  ["launch", "Launch", launch, "M3 18h18M7 18a5 5 0 0 1 10 0M12 5v4M4.5 9.5L7 12M19.5 9.5L17 12"],
  ["send", "Send a command", send, "M21 3L3 10l8 3 3 8zM21 3L11 13"],
  ["class", "Class", classView, "M2 9l10-5 10 5-10 5zM6 11v5c4 3 8 3 12 0v-5"],
  ["desk", "Operator's desk", desk, "M4 6h16M4 12h16M4 18h16M9 4v4M16 10v4M7 16v4"],
];
const OF_A_REGISTRAR = ["", "objects", "traffic", "send"];
const views = () => VIEWS.filter(([key]) => !isRegistrar() || OF_A_REGISTRAR.includes(key));
const byId = (id) => document.getElementById(id);

function segments(path) {
  try {
    return path.split("/").map(decodeURIComponent);
  } catch {
    return [path];
  }
}

function show() {
  const [path, query] = location.hash.replace(/^#\/?/, "").split("?");
  const [name, ...rest] = segments(path);
  const [, title = "Not found", view] = views().find(([key]) => key === name) ?? [];
  document.title = `${rest.at(-1) ?? title} · eppsim`;
  fill(byId("nav"), views().map(([key, label, , d]) =>
    h("a", { href: href([key]), "aria-current": key === name && "page" },
      svg("svg", { class: "icon", viewBox: "0 0 24 24", "aria-hidden": "true" }, svg("path", { d })), label)));
  if (!state.info) return;
  const parameters = Object.fromEntries(new URLSearchParams(query));
  fill(byId("view"), view ? view(parameters, ...rest) : empty("There is no such page", link([], "Go to the overview")));
}

addEventListener("hashchange", () => {
  show();
  byId("view").focus({ preventScroll: true });
  scrollTo(0, 0);
});
addEventListener("registries", () => mountClock(byId("clock")), { once: true });
addEventListener("registries", show);
byId("skip").addEventListener("click", () => byId("view").focus());
ignoreRepeats();
mountPreferences(byId("preferences"));
show();
start();
