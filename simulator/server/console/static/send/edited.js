// Ties a template's blanks to a frame that was edited by hand. A blank is found by its place, and never by its value.

import { escaped, textSpans, unescaped } from "../ui/xml.js";

/** Where `frame` still has the blank. The template may have words after it, such as a time after a date. */
function spansOf(template, frame, blank) {
  const mark = `{${blank}}`, present = textSpans(frame);
  return [...textSpans(template.frame)].flatMap(([path, { text }]) => {
    const span = present.get(path), after = text.slice(mark.length);
    if (!text.startsWith(mark) || !span?.text.endsWith(after)) return [];
    return [{ start: span.start, text: span.text.slice(0, span.text.length - after.length) }];
  });
}

/** Null where the frame has no one value for the blank. */
export function readBlank(template, frame, blank) {
  const found = new Set(spansOf(template, frame, blank).map(({ text }) => unescaped(text).trim()));
  return found.size === 1 ? [...found][0] : null;
}

export const withBlank = (template, frame, blank, value) =>
  spansOf(template, frame, blank).sort((a, b) => b.start - a.start)
    .reduce((result, { start, text }) => result.slice(0, start) + escaped(value) + result.slice(start + text.length), frame);
