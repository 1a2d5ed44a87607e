// The scenario's own steps: what each will do and when, and a way to keep it from running.

import { get } from "../api.js";
import { h } from "../ui/dom.js";
import { watch } from "../live.js";
import { actionButton, badge, card, row, stack } from "../ui/parts.js";
import { relative } from "../time.js";
import { counted, spaced, title } from "../words.js";

const MOST_STEPS = 200;
const LONGEST_VALUE = 60;
const TONES = { waiting: "warn", done: "good" };

const asText = (value) => (typeof value === "string" ? value : JSON.stringify(value));

function argument([key, value]) {
  const text = asText(value);
  return text.length > LONGEST_VALUE
    ? h("details", null, h("summary", null, spaced(key)), h("pre.xml", { tabindex: 0 }, text))
    : h("span", null, `${spaced(key)} `, h("code", null, text));
}

function trigger({ upon, after, due }) {
  const cause = upon && (after ? `${after} after ${upon}` : `Upon ${upon}`);
  return h("small", null, cause, due && [cause ? " · due " : "Due ", relative(due)]);
}

const stepLine = (step) => h("li.item.stack.tight", null,
  h("div.row.spread", null,
    row(h("strong", null, `${step.step}. ${title(step.do)}`), step.error ? badge("failed", "bad") : badge(step.state, TONES[step.state])),
    step.state === "waiting" && actionButton("Skip", `step ${step.step}`, "skip_steps", { steps: [step.step] }, `Step ${step.step} will not run.`)),
  row(Object.entries(step.fields).map(argument)),
  trigger(step),
  step.error && h("small", null, step.error));

/** Empty for a scenario that has no steps. */
export function scriptCard() {
  const skipAll = () => actionButton("Skip all", "the script", "skip_steps", {}, "No step will run.", "danger");
  return watch(stack(), () => get("/v1/timeline", { limit: MOST_STEPS }), ({ items, total }) => total > 0 &&
    card(["The scenario's script", (total > items.length || items.some((step) => step.state === "waiting")) && skipAll()],
      h("p.muted", null, "These steps run by themselves. A reset brings back those that were skipped."),
      h("ul.stack.tight", null, items.map(stepLine)),
      total > items.length && h("small", null, `The script has ${counted(total - items.length, "more step")}.`)));
}
