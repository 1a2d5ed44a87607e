// Virtual times, always in UTC.

import { h } from "./ui/dom.js";
import { state } from "./live.js";

const UNITS = [["year", 365 * 86400, 2], ["day", 86400, 2], ["hour", 3600, 2], ["minute", 60, 1], ["second", 1, 0]];
const words = new Intl.RelativeTimeFormat("en");

export const stamp = (iso) => iso.slice(0, 19).replace("T", " ");

function distance(iso) {
  const seconds = (Date.parse(iso) - Date.parse(state.clock.now)) / 1000;
  const [unit, size] = UNITS.find(([, size, least]) => Math.abs(seconds) >= size * least);
  return Math.abs(seconds) < 1 ? "now" : words.format(Math.round(seconds / size), unit);
}

export const absolute = (iso) => iso && h("time", { datetime: iso }, stamp(iso));
export const day = (iso) => iso && h("time", { datetime: iso, title: stamp(iso) }, iso.slice(0, 10));
export const relative = (iso) => iso && h("time.relative", { datetime: iso, title: stamp(iso) }, distance(iso));

addEventListener("tick", () => {
  for (const time of document.querySelectorAll("time.relative")) {
    const text = distance(time.dateTime);
    if (time.textContent !== text) time.textContent = text;
  }
});
