// Gives one name prices of its own, and takes them away.

import { act } from "../api.js";
import { fill, h } from "../ui/dom.js";
import { remarksOn } from "../ui/forms.js";
import { actionButton, busy, field, notice, row, stack } from "../ui/parts.js";
import { title } from "../words.js";
import { PRICED } from "./prices.js";

export const removalButton = (registry, name) =>
  actionButton("Remove", `the prices of ${name}`, "set_prices", { registry, premium: { [name]: null } }, `${name} has the standard prices.`);

export function premiumForm(registry) {
  const submit = h("button.primary", null, "Set the price"), feedback = stack();
  const input = (name, attributes) => field(title(name), h("input", { name, ...attributes }));
  function onsubmit(event) {
    event.preventDefault();
    fill(feedback);
    const typed = [...new FormData(event.target)].map(([key, text]) => [key, text.trim()]);
    const { name = "", ...prices } = Object.fromEntries(typed.filter(([, text]) => text));
    busy(submit, async () => {
      fill(feedback, remarksOn(await act("set_prices", { registry, premium: { [name]: prices } })));
      return `${name} has a premium price.`;
    }, (problem) => fill(feedback, notice("bad", problem.message)));
  }
  return h("form.stack", { "aria-label": "Premium price", onsubmit },
    h("p.muted", null, "What you leave empty stays as it is."),
    h("div.fields", null,
      input("name", { required: true, placeholder: "gold.example" }),
      input("class", { placeholder: "premium" }),
      PRICED.map((command) => input(command, { inputmode: "decimal" }))),
    row(submit), feedback);
}
