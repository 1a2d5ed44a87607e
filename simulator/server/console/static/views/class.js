// Who has done what: a row for each registrar, and a column for each expectation whose client is a glob.

import { act, get } from "../api.js";
import { h } from "../ui/dom.js";
import { live } from "../live.js";
import { badge, button, card, confirmed, empty, heading, href, table } from "../ui/parts.js";
import { counted } from "../words.js";

/** Gives the tasks in their order, and each registrar's verdicts by task. */
function tally({ expectations, advice }) {
  const tasks = new Map(), students = new Map();
  for (const verdict of expectations.filter((each) => "expectation" in each)) {
    const { client, expectation, description } = verdict;
    if (!tasks.has(expectation)) tasks.set(expectation, description.slice(`${client}: `.length).replaceAll(client, "ID"));
    if (!students.has(client)) students.set(client, { client, verdicts: new Map(), advice: advice.filter((each) => each.client === client) });
    students.get(client).verdicts.set(expectation, verdict);
  }
  return [[...tasks], [...students.values()]];
}

const mark = (verdict) => verdict && h("span", { title: verdict.detail }, badge(verdict.passed ? "met" : "not met", verdict.passed ? "good" : "plain"));
const met = ({ verdicts }) => [...verdicts.values()].filter((each) => each.passed).length;
const hasPassed = (student) => met(student) === student.verdicts.size;

const resetButton = ({ client }) => button("Reset", async () => {
  if (!await confirmed(`Reset ${client}?`, "Its objects, messages, balance, password and progress go back to the start.", "Reset")) return null;
  const { left } = await act("reset_registrar", { client });
  return `${client} starts again.${left.length ? ` Others hold or need ${left.map((each) => each.id).join(", ")}.` : ""}`;
}, { class: "danger", "aria-label": `Reset: ${client}` });

function progress(report) {
  const [tasks, students] = tally(report);
  if (!students.length) {
    return empty("No class in this scenario", 'Load the scenario lesson, or give an expectation a glob such as client: "student*".');
  }
  return [
    card(["Who has done what", h("small", null, `${students.filter(hasPassed).length} of ${students.length} passed`)],
      table(students, {
        Registrar: ({ client }) => h("a", { href: href(["traffic"], { client }) }, client),
        Done: (student) => badge(`${met(student)} of ${student.verdicts.size}`, hasPassed(student) ? "good" : "warn"),
        ...Object.fromEntries(tasks.map(([key], index) => [`Task ${index + 1}`, ({ verdicts }) => mark(verdicts.get(key))])),
        Advice: ({ advice }) => advice.length > 0 && h("span", { title: advice.map((each) => each.message).join("\n") }, counted(advice.length, "hint")),
        "": resetButton,
      })),
    card("Tasks", tasks.map(([, text], index) => h("div.item", null, h("strong", null, `Task ${index + 1}`), ` ${text}`))),
  ];
}

export const classView = () => [
  heading("Class", "Each registrar passes or fails alone."),
  live(() => get("/v1/report"), progress),
];
