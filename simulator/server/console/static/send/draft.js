// What was chosen and typed on "Send a command". It lasts as long as the tab, so a reload or a look elsewhere loses nothing.

import { keyOf } from "./suggestions.js";

const MOST_REMEMBERED = 6;

/** `typed` is by registry and sort of object. `edited` is a frame that was changed by hand. `created` is newest first. */
export const draft = {
  registry: null, client: null, template: null, typed: {}, edited: null, created: [],
  ...JSON.parse(sessionStorage.getItem("draft")),
};

export function saveDraft() {
  try {
    sessionStorage.setItem("draft", JSON.stringify(draft));
  } catch {
    sessionStorage.removeItem("draft"); // It is too large to keep, and an older one would mislead.
  }
}

/** Templates about the same sort of object share what was typed. */
export const typedFor = (template) => (draft.typed[`${draft.registry} ${keyOf(template)} ${template.object === "host"}`] ??= {});

export const createdHere = () => draft.created.filter(({ registry }) => registry === draft.registry);

/** A new contact or organization also takes the place of one that was typed into other templates before. */
export function noteCreated(template, id) {
  const { registry } = draft, { object } = template;
  draft.created = [{ registry, kind: `${object}s`, id }, ...draft.created].slice(0, MOST_REMEMBERED);
  for (const [key, typed] of Object.entries(draft.typed)) {
    if (key.startsWith(`${registry} `) && typed !== typedFor(template)) delete typed[object];
  }
}
