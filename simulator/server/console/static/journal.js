// Journal entries as lines, and the outcome of an exchange in plain words.

import { h } from "./ui/dom.js";
import { badge, href, notice, row } from "./ui/parts.js";
import { stamp } from "./time.js";
import { codeBlock } from "./ui/xml.js";
import { eventInWords, resultInWords } from "./words.js";

const toneOf = (code) => (code >= 2000 ? "bad" : code === 1001 ? "warn" : "good");
const toneOfLookUp = ({ status }) => (status === 200 ? "good" : status === 404 || status === 403 ? "info" : "bad");
const isIdleClose = (entry) => entry.event === "idle_close";
const hasFailed = (entry) => entry.reason && !entry.fault && !isIdleClose(entry);

function subjects({ kind, objects }) {
  if (kind === "session") return `(session ${objects[0]})`;
  if (kind === "ticket") return `#${objects[0]}`;
  return kind !== "timeline" && objects.slice(0, 3).join(", ");
}

export const entryTitle = (entry) =>
  entry.type === "event" ? eventInWords(entry) : [entry.command, entry.op].filter(Boolean).join(" ");

/** Newest first. `address` gives the link of an entry. */
export function entryList(entries, address = (entry) => href(["traffic"], { entry: entry.id }), chosen = null) {
  return h("ol.entries", null, entries.toReversed().map((entry) => h("li", null,
    h(entry.fault ? "a.entry.struck" : "a.entry", { href: address(entry), "aria-current": entry.id === chosen && "true", "data-entry": entry.id },
      h("small", { title: stamp(entry.time) }, entry.time.slice(11, 19)),
      h("span.what", null,
        h("strong", null, entryTitle(entry)), " ", subjects(entry),
        h("small", null, [entry.time.slice(0, 10), entry.registry, entry.client, entry.refusal].filter(Boolean).join(" · "))),
      row(
        entry.fault && badge(`fault: ${entry.fault}`, "fault"),
        entry.rules?.length > 0 && badge(`rule: ${entry.rules.join(", ")}`, "info"),
        entry.type === "event" && badge("clock", "info"),
        entry.type === "lookup" ? badge(entry.reason, toneOfLookUp(entry))
          : entry.result ? badge(entry.result, toneOf(entry.result)) : hasFailed(entry) && badge("failed", "bad"))))));
}

export function eventOutcome(entry) {
  const { client, kind, object, reason } = entry;
  if (isIdleClose(entry)) {
    return notice("warn", `${client ?? "A client"} sent nothing for longer than the policy's idle_timeout, so the registry closed the connection.`,
      reason && h("p.muted", null, reason));
  }
  return reason ? notice("bad", reason) : notice("info", `The clock ran this for ${kind} ${object}. No client asked.`);
}

function lookUpOutcome(entry) {
  const { command, fault, reason, query, answer } = entry;
  const part = (label, text) => text && h("div.stack.tight", null, h("h3", null, label), codeBlock(label, text));
  return [
    fault && notice("fault", h("strong", null, `Injected fault: ${fault}.`)),
    notice(toneOfLookUp(entry), `A look-up over ${command.toUpperCase()}: `, h("strong", null, reason)),
    part("Query", query),
    part("Answer", command === "rdap" && answer ? JSON.stringify(JSON.parse(answer), null, 2) : answer),
  ];
}

/** Of a journal entry, or of what send_command gives. */
export const outcome = (entry) => (entry.type === "lookup" ? lookUpOutcome(entry) : exchangeOutcome(entry));

function exchangeOutcome({ result, reason, refusal, fault, ran, response, delay, notes = [], rules = [], user_agent: agent }) {
  return [
    fault && notice("fault", h("strong", null, `Injected fault: ${fault}. `),
      ran ? "The command ran" : "The command did not run",
      response ? ". " : ", and no reply was sent. ",
      delay > 0 && `A client would have waited ${delay} s for the reply.`),
    result && notice(toneOf(result), h("strong", null, `${result} `), resultInWords(result),
      reason && h("p.muted", null, reason), refusal && h("p.muted", null, "Refusal: ", h("code", null, refusal))),
    !result && !fault && (reason
      ? notice("bad", h("strong", null, "No session began."), h("p.muted", null, reason))
      : notice("info", "The greeting: it lists what this registry offers, and has no result code.")),
    rules.length > 0 && h("p.muted", null, "By the operator's rule: ", h("code", null, rules.join(", "))),
    agent && h("p.muted", null, "User agent: ", Object.values(agent).join(" · ")),
    notes.map((note) => notice("warn", note)),
  ];
}
