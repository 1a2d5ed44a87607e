// Send a command as a registrar: choose a template, edit it, read the reply.

import { act, get, list, registryPath } from "../api.js";
import { fill, h } from "../ui/dom.js";
import { outcome } from "../journal.js";
import { objectLink, plural, profileOf, registries } from "../objects/kinds.js";
import { wireName } from "../objects/names.js";
import { busy, button, card, columns, empty, field, heading, href, notice, pane, row, select } from "../ui/parts.js";
import { createdHere, draft, noteCreated, saveDraft, typedFor } from "../send/draft.js";
import { readBlank, withBlank } from "../send/edited.js";
import { keyOf, suggestions } from "../send/suggestions.js";
import { blanksOf, filledIn, isIdn, templatesFor } from "../send/templates.js";
import { title } from "../words.js";
import { xmlBlock } from "../ui/xml.js";

const LABELS = {
  ns1: "Name server 1", ns2: "Name server 2", password: "authInfo", expires: "Present expiry", message: "Message id", table: "IDN table",
  phase_name: "Sub-phase", mark: "Encoded mark", application: "Application id", sub_product: "Sub-product", month_day: "Month and day",
};
/** What was typed into these does not carry over to another template. A mark does, to one that takes a mark. */
const FLEETING = ["expires", "ticket", "message", "fee", "renewal_fee", "phase", "phase_name", "notice_expires", "application", "token", "address"];
/** Other templates refer to these objects. */
const REFERRED_TO = ["contact", "organization", "host"];

/** Takes up what a link asks for, and gives the values that it has for the blanks. */
function follow({ registry, client, template, ...rest }) {
  const isLink = Boolean(registry || template);
  if (isLink) Object.assign(draft, { registry, client, template, edited: null });
  if (!profileOf(draft.registry)) Object.assign(draft, { registry: registries()[0], edited: null });
  history.replaceState(null, "", href(["send"]));
  return isLink ? rest : null;
}

function reply(answer, pageLink) {
  return [
    outcome(answer),
    h("div.row.spread", null, h("a", { href: href(["traffic"], { entry: answer.entry }) }, "See it in the traffic"), pageLink),
    answer.response && xmlBlock("Response", answer.response),
  ];
}

export function send(parameters) {
  let linked = follow(parameters), settings, templates, template, values, turn = 0;
  const registryMenu = select(registries(), draft.registry), clientMenu = h("select"), templateMenu = h("select");
  const blanks = h("fieldset.fields"), editor = h("textarea", { rows: 24, spellcheck: "false", wrap: "off", required: true });
  const submit = h("button.primary", { disabled: true }, "Send");
  const editedMark = h("div", { hidden: true }, notice("warn", h("div.row.spread", null,
    h("span", null, h("strong", null, "Edited by hand. "), "The frame is sent as it stands."), button("Reset the frame", resetFrame))));
  const answer = h("div.stack", { "aria-live": "polite" }), replyPane = pane("Reply", h("h2", null, "Reply"), answer);
  const typed = () => typedFor(template);
  const suggest = (current) => suggestions(draft.registry, current, draft.client, template, typed(), createdHere());
  const refused = (problem) => showReply(notice("bad", problem.message));
  /** What the frame says, which for an edited one may be nothing. */
  const valueOf = (blank) => (draft.edited === null ? values[blank] : readBlank(template, draft.edited, blank));

  function showReply(content) {
    fill(answer, content ?? empty("No reply yet", "The command runs in a session of its own, past the same faults and journal as any other."));
    replyPane.dock(Boolean(content));
  }

  /** Nothing is sent while the frame is being made, and only the latest choice is shown. */
  function prepare(work) {
    const mine = ++turn;
    const lock = (isLocked) => (submit.disabled = editor.disabled = blanks.disabled = isLocked);
    values = null;
    lock(true);
    showReply(null);
    busy({}, () => work(() => mine === turn), refused).then(() => mine === turn && lock(!values));
  }

  async function loadRegistry(isLatest) {
    const [found, { items }] = await Promise.all([get(registryPath(draft.registry)), list(draft.registry, "registrars")]);
    if (!isLatest()) return;
    [settings, templates] = [found, templatesFor(found)];
    const clients = items.map((each) => each.id);
    if (!clients.includes(draft.client)) draft.client = clients.find((each) => each !== linked?.rival) ?? clients[0];
    if (!templates.some((each) => each.id === draft.template)) Object.assign(draft, { template: templates[0].id, edited: null });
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
    if (!blanksOf(template).includes("mark")) delete typed().mark;
    const suggested = await suggest(settings);
    if (!isLatest()) return;
    values = suggested;
    fill(blanks, blanksOf(template).filter((blank) => blank !== "now").map((blank) =>
      field(LABELS[blank] ?? title(blank), h("input", {
        name: blank,
        oninput: ({ target }) => setBlank(blank, target.value.trim()),
        onchange: () => blank === keyOf(template) && busy({}, followSubject, refused),
      }))));
    show();
  }

  /** Makes the frame and the fields agree. A field that already means its value keeps its spelling. */
  function show() {
    const frame = draft.edited ?? filledIn(template, values);
    if (editor.value !== frame) editor.value = frame;
    editedMark.hidden = draft.edited === null;
    for (const input of blanks.elements) {
      const value = valueOf(input.name);
      Object.assign(input, { disabled: value === null, placeholder: value === null ? "see the frame" : "" });
      if (onWire(input.name, input.value.trim()) !== value) input.value = value ?? "";
    }
    saveDraft();
  }

  const onWire = (blank, text) => (blank === "name" ? wireName(text, settings) : text);

  function setBlank(blank, text) {
    typed()[blank] = text;
    values[blank] = onWire(blank, text);
    draft.edited &&= withBlank(template, draft.edited, blank, values[blank]);
    show();
  }

  function resetFrame() {
    draft.edited = null;
    prepare(loadTemplate);
  }

  /** The expiry, the authInfo, the ticket, the mark and the fee depend on the object. Prices may have changed too. */
  async function followSubject() {
    const mine = turn, isWanted = () => mine === turn && values && draft.edited === null;
    const current = template.frame.includes("{fee}") ? await get(registryPath(draft.registry)) : settings;
    if (!isWanted()) return;
    const asked = typed()[keyOf(template)], suggested = await suggest(current);
    if (!isWanted() || asked !== typed()[keyOf(template)]) return;
    for (const { name } of blanks.elements) if (!(name in typed())) values[name] = suggested[name];
    show();
  }

  /** The next templates are about what was just created, also where they would not have suggested its id. */
  function keepSubject(subject, { result, response }) {
    if (!subject || !result || result >= 2000) return;
    const key = keyOf(template), isCreate = template.label.startsWith("create");
    const assigned = isCreate && settings.profile === "br" && template.object === "contact" && /[<:]id>(\w+)</.exec(response)?.[1];
    if (assigned) setBlank(key, assigned);
    else if (subject !== values[key] || isIdn(template) || /\{(phase|token)}/.test(template.frame)) typed()[key] = subject;
    if (isCreate && REFERRED_TO.includes(template.object)) noteCreated(template, assigned || subject);
    saveDraft();
    return assigned;
  }

  function pageLink(id) {
    const kind = { e164: "domain", ticket: "domain", session: null, balance: null }[template.object];
    return kind !== null && id && objectLink(draft.registry, plural(draft.registry, kind ?? template.object), id, `Open ${id}`);
  }

  async function sendFrame() {
    const mine = turn;
    showReply(h("p.muted", null, "Sending…"));
    await followSubject();
    if (mine !== turn) return "Nothing was sent, because the command changed meanwhile.";
    const subject = valueOf(keyOf(template)), linkedId = template.object === "application" ? valueOf("application") : subject;
    const sent = await act("send_command", { registry: draft.registry, client: draft.client, frame: editor.value });
    if (mine !== turn) return "The earlier command was sent. Its reply is in the traffic.";
    showReply(reply(sent, pageLink(keepSubject(subject, sent) || linkedId)));
  }

  function choose(key, menu, load) {
    menu.onchange = () => {
      if (key !== "client") {
        draft.edited = null;
        for (const blank of FLEETING) if (template) delete typed()[blank];
      }
      draft[key] = menu.value;
      prepare(load);
    };
  }
  choose("registry", registryMenu, loadRegistry);
  choose("client", clientMenu, loadTemplate);
  choose("template", templateMenu, loadTemplate);
  editor.oninput = () => {
    draft.edited = editor.value === filledIn(template, values) ? null : editor.value;
    show();
  };

  const form = h("form.stack", null,
    h("div.fields.few", null, field("Registry", registryMenu), field("Registrar", clientMenu), field("Template", templateMenu)),
    blanks, row(submit, h("small", null, "or Ctrl+Enter")), editedMark, field("Frame", editor));
  form.addEventListener("keydown", (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && submit.click());
  form.onsubmit = (event) => {
    event.preventDefault();
    busy(submit, sendFrame, refused);
  };
  prepare(loadRegistry);
  return [
    heading("Send a command", "Be a registrar for one command. Logging in is done for you."),
    columns(card("Command", form), replyPane),
  ];
}
