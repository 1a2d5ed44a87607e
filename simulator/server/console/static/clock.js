// The clock, always in view, and the list of what is due.

import { isRegistrar, signOut } from "./access.js";
import { act, get, request } from "./api.js";
import { fill, h } from "./ui/dom.js";
import { objectLink, plural } from "./objects/kinds.js";
import { state, watch } from "./live.js";
import { busy, button, download, link, select } from "./ui/parts.js";
import { absolute, relative, stamp } from "./time.js";
import { counted, eventInWords, number } from "./words.js";

const STEPS = { "1m": "minute", "1h": "hour", "1d": "day", "1w": "week", "1mo": "month", "1y": "year" };
const RATES = [[0, "Stopped"], [1, "Real time"], [60, "1 minute/s"], [3600, "1 hour/s"], [86400, "1 day/s"], [604800, "1 week/s"]];

export async function advance(fields) {
  const { events } = await act("advance_clock", fields);
  return events > 0 && `${counted(events, "event")} ran.`;
}

const nextEvent = async () => (await get("/v1/schedule", { limit: 1 })).items[0] ?? null;
const subject = (event) => (event.kind === "ticket" ? `#${event.id}` : event.id);

export function mountClock(bar) {
  const now = h("time", { id: "now" });
  addEventListener("tick", () => (now.textContent = `${stamp(state.clock.now)} UTC`));
  if (isRegistrar()) {
    const ids = [...new Set(Object.values(state.info.accounts))];
    fill(bar,
      h("div.now", null, now, h("small", null, `Signed in as ${ids.join(", ")}`)),
      state.info.ca_file && button("CA file", async () => download("ca.pem", await (await request("/v1/ca.pem")).blob())),
      button("Sign out", signOut));
    return;
  }
  const next = watch(h("small"), nextEvent, (event) =>
    event ? ["Next, ", relative(event.time), `: ${eventInWords(event)}`, event.registry && ` · ${subject(event)}`] : "Nothing is due");
  const speed = select(RATES, 0, { "aria-label": "Speed" });
  speed.addEventListener("change", () => busy(speed, async () => void (await act("set_clock_rate", { rate: Number(speed.value) }))));
  const toNext = async () => {
    const event = await nextEvent();
    return event ? advance({ to: event.time }) : "Nothing is due.";
  };
  fill(bar,
    h("div.now", null, now, next),
    h("div.steps", { role: "group", "aria-label": "Advance the clock" },
      Object.entries(STEPS).map(([by, unit]) => button(`+${by}`, () => advance({ by }), { title: `Advance one ${unit}` }))),
    button("To next event", toNext, { class: "primary" }),
    speed);
  let shownRate;
  addEventListener("tick", () => {
    const { rate } = state.clock;
    if (rate === shownRate) return;
    if (![...speed.options].some((option) => Number(option.value) === rate)) speed.add(new Option(`${number(rate)}×`, rate));
    speed.value = shownRate = rate;
  });
}

export function timeline(events, hasButtons) {
  return h("ol.timeline", null, events.map((event) => h("li", null,
    relative(event.time),
    h("div", null,
      eventInWords(event),
      h("small", null,
        event.registry && [objectLink(event.registry, plural(event.registry, event.kind), event.id, subject(event)), ` · ${event.registry} · `],
        event.kind === "timeline" && [link(["timeline"], `Step ${parseInt(event.id)} of the script`), " · "],
        absolute(event.time))),
    hasButtons && !isRegistrar() && button("Go there", () => advance({ to: event.time }), { "aria-label": `Go there: ${stamp(event.time)}` }))));
}
