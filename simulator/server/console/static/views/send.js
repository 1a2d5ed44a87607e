// Send a command as a registrar: choose a template, edit it, read the reply.

import { act, get, list, registryPath } from "../api.js";
import { fill, h } from "../dom.js";
import { outcome } from "../journal.js";
import { objectLink, plural, profileOf, registries } from "../kinds.js";
import { wireName } from "../names.js";
import { busy, card, columns, empty, field, heading, href, notice, row, select } from "../parts.js";
import { keyOf, suggestions } from "../suggestions.js";
import { blanksOf, filledIn, isIdn, templatesFor } from "../templates.js";
import { title } from "../words.js";
import { escaped, xmlBlock } from "../xml.js";

const LABELS = {
  ns1: "Name server 1", ns2: "Name server 2", password: "authInfo", expires: "Present expiry", message: "Message id", table: "IDN table",
  phase_name: "Sub-phase", mark: "Encoded mark", application: "Application id", sub_product: "Sub-product", month_day: "Month and day",
};
/** What was typed into these does not carry over to another template or registrar. */
const FLEETING = ["expires", "ticket", "message", "fee", "renewal_fee", "phase", "phase_name", "mark", "notice_expires", "application", "token"];

/** Outlives the view, so that a look elsewhere loses nothing. `typed` is by registry and object. */
const draft = { registry: null, client: null, template: null, typed: {}, edited: null };

function follow({ registry, client, template, ...rest }) {
  if (registry) Object.assign(draft, { registry, client, template, edited: null });
  if (!profileOf(draft.registry)) Object.assign(draft, { registry: registries()[0], edited: null });
  history.replaceState(null, "", href(["send"]));
  return registry ? rest : null;
}

function reply(answer, pageLink) {
  return [
    outcome(answer),
    answer.response && xmlBlock("Response", answer.response),
    h("div.row.spread", null, h("a", { href: href(["traffic"], { entry: answer.entry }) }, "See it in the traffic"), pageLink),
  ];
}

export function send(parameters) {
  let linked = follow(parameters), settings, templates, template, values, turn = 0;
  const registryMenu = select(registries(), draft.registry), clientMenu = h("select"), templateMenu = h("select");
  const blanks = h("div.fields"), editor = h("textarea", { rows: 24, spellcheck: "false", wrap: "off", required: true });
  const submit = h("button.primary", { disabled: true }, "Send");
  const answer = h("div.stack", { "aria-live": "polite" }, empty("No reply yet", "The command runs in a session of its own, past the same faults and journal as any other."));
  const typed = () => (draft.typed[`${draft.registry} ${keyOf(template)} ${template.object === "host"}`] ??= {});
  const refused = (problem) => fill(answer, notice("bad", problem.message));

  /** Nothing is sent while the frame is being made, and only the latest choice is shown. */
  function prepare(work) {
    const mine = ++turn;
    submit.disabled = true;
    busy({}, () => work(() => mine === turn), refused).then(() => mine === turn && (submit.disabled = !values));
  }

  async function loadRegistry(isLatest) {
    const [found, { items }] = await Promise.all([get(registryPath(draft.registry)), list(draft.registry, "registrars")]);
    if (!isLatest()) return;
    [settings, templates] = [found, templatesFor(found)];
    const clients = items.map((each) => each.id);
    if (!clients.includes(draft.client)) draft.client = clients.find((each) => each !== linked?.rival) ?? clients[0];
    if (!templates.some((each) => each.id === draft.template)) draft.template = templates[0].id;
    fill(clientMenu, clients.map((id) => new Option(id, id, false, id === draft.client)));
    fill(templateMenu, [...Map.groupBy(templates, (each) => each.object)].map(([label, group]) =>
      h("optgroup", { label }, group.map(({ id }) => new Option(id, id, false, id === draft.template)))));
    await loadTemplate(isLatest);
  }

  async function loadTemplate(isLatest) {
    template = templates.find((each) => each.id === draft.template);
    if (linked) {
      const { label, subject = label && `${label}.${settings.zones[0]}`, rival, ...given } = linked;
      draft.typed = {};
      Object.assign(typed(), given, subject && { [keyOf(template)]: subject });
      linked = null;
    }
    const suggested = await suggestions(draft.registry, settings, draft.client, template, typed());
    if (!isLatest()) return;
    values = suggested;
    editor.value = draft.edited ?? filledIn(template, values);
    fill(blanks, blanksOf(template).filter((blank) => blank !== "now").map((blank) =>
      field(LABELS[blank] ?? title(blank), h("input", {
        name: blank,
        value: values[blank],
        oninput: ({ target }) => setBlank(blank, (typed()[blank] = target.value.trim())),
        onchange: () => blank === keyOf(template) && busy({}, followSubject, refused),
      }))));
  }

  /** In a frame that was edited by hand, only the old value is replaced. */
  function setBlank(blank, text) {
    const value = blank === "name" ? wireName(text, settings) : text;
    const [before, after] = [values[blank], value].map((each) => `>${escaped(each)}<`);
    if (draft.edited !== null && !value) return;
    values[blank] = value;
    draft.edited &&= draft.edited.replaceAll(before, () => after);
    editor.value = draft.edited ?? filledIn(template, values);
  }

  /** The expiry, the authInfo, the ticket, the mark and the fee depend on the object. Prices may have changed too. */
  async function followSubject() {
    const mine = turn, current = template.frame.includes("{fee}") ? await get(registryPath(draft.registry)) : settings;
    if (mine !== turn) return;
    const suggested = await suggestions(draft.registry, current, draft.client, template, typed());
    for (const input of mine === turn ? blanks.querySelectorAll("input") : []) {
      if (!(input.name in typed())) setBlank(input.name, (input.value = suggested[input.name]));
    }
  }

  /** The next templates are about what was just created, also where they would not have suggested its id. */
  function keepSubject({ result, response }) {
    if (!result || result >= 2000) return;
    if (isIdn(template) || /\{(phase|token)}/.test(template.frame)) typed().name ||= values.name;
    const assigned = settings.profile === "br" && template.id === "contact create" && /[<:]id>(\w+)</.exec(response)?.[1];
    if (assigned) setBlank("id", (typed().id = blanks.querySelector("[name=id]").value = assigned));
  }

  function pageLink() {
    if (template.object === "application") return objectLink(draft.registry, "applications", values.application, `Open ${values.application}`);
    const kind = { e164: "domain", ticket: "domain", session: null, balance: null }[template.object], id = values[keyOf(template)];
    return kind !== null && id && objectLink(draft.registry, plural(draft.registry, kind ?? template.object), id, `Open ${id}`);
  }

  function choose(key, menu, load) {
    menu.onchange = () => {
      draft[key] = menu.value;
      if (key !== "client") draft.edited = null;
      for (const blank of FLEETING) if (template) delete typed()[blank];
      prepare(load);
    };
  }
  choose("registry", registryMenu, loadRegistry);
  choose("client", clientMenu, loadTemplate);
  choose("template", templateMenu, loadTemplate);
  editor.oninput = () => (draft.edited = editor.value);

  const form = h("form.stack", null,
    h("div.fields.few", null, field("Registry", registryMenu), field("Registrar", clientMenu), field("Template", templateMenu)),
    blanks, row(submit, h("small", null, "or Ctrl+Enter")), field("Frame", editor));
  form.addEventListener("keydown", (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && submit.click());
  form.onsubmit = (event) => {
    event.preventDefault();
    busy(submit, async () => {
      fill(answer, h("p.muted", null, "Sending…"));
      if (draft.edited === null) await followSubject();
      const mine = turn;
      const sent = await act("send_command", { registry: draft.registry, client: draft.client, frame: editor.value });
      if (mine === turn) keepSubject(sent);
      fill(answer, reply(sent, mine === turn && pageLink()));
    }, refused);
  };
  prepare(loadRegistry);
  return [
    heading("Send a command", "Be a registrar for one command. Logging in is done for you."),
    columns(card("Command", form), card("Reply", answer)),
  ];
}
