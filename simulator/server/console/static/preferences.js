// The theme and the size of text, kept in this browser.

import { fill } from "./ui/dom.js";
import { field, select } from "./ui/parts.js";

const CHOICES = {
  theme: ["Theme", [["system", "System"], ["light", "Light"], ["dark", "Dark"]]],
  size: ["Text", [["normal", "Normal"], ["large", "Projector"]]],
};

export function mountPreferences(element) {
  fill(element, Object.entries(CHOICES).map(([key, [label, options]]) => {
    const menu = select(options, localStorage.getItem(key));
    document.documentElement.dataset[key] = menu.value;
    menu.onchange = () => localStorage.setItem(key, (document.documentElement.dataset[key] = menu.value));
    return field(label, menu);
  }));
}
