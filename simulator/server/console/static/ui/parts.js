// The small parts that views are made of.

import { isRegistrar } from "../access.js";
import { Problem, act, queryString } from "../api.js";
import { fill, h } from "./dom.js";
import { number } from "../words.js";

const TOAST_MS = { good: 3500, bad: 9000 };
const TYPING_PAUSE_MS = 300;

export const href = (parts, parameters) => `#/${parts.map(encodeURIComponent).join("/")}${queryString(parameters)}`;
export const link = (parts, ...children) => h("a", { href: href(parts) }, children);
export const row = (...children) => h("div.row", null, children);
export const stack = (...children) => h("div.stack", null, children);
export const columns = (...children) => h("div.columns", null, children);
export const badge = (text, tone = "plain") => h(`span.badge.${tone}`, null, text);
export const notice = (tone, ...children) => h(`div.notice.${tone}`, { role: tone === "bad" && "alert" }, children);
export const empty = (what, ...hint) => h("div.empty", null, h("strong", null, what), h("p", null, hint));
export const field = (label, control) => h("label", null, label, control);
export const joined = (items, between = ", ") => items.map((item, index) => [index > 0 && between, item]);

export const heading = (title, about, ...tools) =>
  h("div.heading", null, h("div", null, h("h1", null, title), h("p", null, about)), row(tools));

/** `head` is a title, or [title, ...what stands at its right]. */
export function card(head, ...children) {
  const [title, ...tools] = [head].flat();
  return h("section.card.stack", { "aria-label": title },
    title && h("div.row.spread", null, h("h2", null, title), row(tools)), children);
}

/** A card that stays in view beside what it answers. In one column, dock(true) holds it at the foot of the screen instead. */
export function pane(label, ...children) {
  const closer = h("button.undock", { type: "button", "aria-label": `Close: ${label}`, onclick: () => dock(false) }, "Close");
  const element = h("section.card.pinned", { "aria-label": label }, closer, children);
  function dock(isDocked) {
    element.classList.toggle("docked", isDocked);
    element.scrollTop = 0;
    requestAnimationFrame(() => {
      if (!closer.offsetParent) return;
      // It cannot rise above its columns, which may begin below the screen. Nor should it cover what was pressed.
      element.scrollIntoView({ block: "nearest" });
      element.previousElementSibling.querySelector(":is(a, button, input):focus")?.scrollIntoView({ block: "nearest" });
    });
  }
  return Object.assign(element, { dock });
}

/** Its content is made when it is opened. */
export function disclosure(summary, content) {
  const body = stack();
  const ontoggle = ({ target }) => fill(body, target.open && [h("div"), content()]);
  return h("details.card", { ontoggle }, h("summary", null, summary), body);
}

/** `cells` maps each heading to a function of an item. A heading over amounts is aligned as they are. */
export function table(items, cells) {
  const rows = items.map((item) => h("tr", null, Object.values(cells).map((cell) => h("td", null, cell(item)))));
  const head = (name, index) => h(name ? "th" : "td", { class: rows[0]?.cells[index].querySelector(".amount") && "amounts" }, name);
  return h("div.scroll", null, h("table", null, h("thead", null, h("tr", null, Object.keys(cells).map(head))), h("tbody", null, rows)));
}

/** An option is a value, or [value, label]. */
export function select(options, chosen, attributes) {
  const option = (value, label = value) => h("option", { value, selected: String(value) === String(chosen) }, label);
  return h("select", attributes, options.map((each) => option(...[each].flat())));
}

export function searchBox(label, value, changed) {
  let timer;
  const oninput = ({ target }) => {
    clearTimeout(timer);
    timer = setTimeout(() => target.isConnected && changed(target.value.trim()), TYPING_PAUSE_MS);
  };
  return h("input.search", { type: "search", "aria-label": label, placeholder: label, value, oninput });
}

/** The page that `read` gives at an offset, or the last one where the list has shrunk to less. */
export async function pageAt(offset, size, read) {
  const page = await read({ offset, limit: size });
  if (page.items.length || !offset) return { ...page, offset };
  return pageAt(Math.max(0, Math.ceil(page.total / size) - 1) * size, size, read);
}

export function pager({ total, items, offset }, size, turn) {
  return h("div.row.spread", null,
    h("small", null, `${number(offset + 1)}–${number(offset + items.length)} of ${number(total)}`),
    (total > size || offset > 0) && row(
      h("button.repeatable", { disabled: !offset, onclick: () => turn(Math.max(0, offset - size)) }, "Previous"),
      h("button.repeatable", { disabled: offset + size >= total, onclick: () => turn(offset + size) }, "Next")));
}

/** Puts a view's filters into the address, without drawing the view again. */
export const remember = (parameters) => history.replaceState(null, "", location.hash.split("?")[0] + queryString(parameters));

export function toast(text, tone = "good") {
  const message = notice(tone, text);
  document.getElementById("toasts").replaceChildren(message);
  setTimeout(() => message.remove(), TOAST_MS[tone]);
}

/** Runs `work`, one at a time for each control, and shows what it returns or why it was refused. */
export async function busy(control, work, refused = (problem) => toast(problem.message, "bad")) {
  if (control.ariaBusy === "true") return;
  control.ariaBusy = "true";
  try {
    const outcome = await work();
    if (outcome) toast(outcome);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    refused(error);
  } finally {
    control.ariaBusy = null;
  }
}

export const button = (label, work, attributes) =>
  h("button", { type: "button", ...attributes, onclick: ({ currentTarget }) => busy(currentTarget, work) }, label);

/** `about` tells this button from others with its label, for those who cannot see its row. */
export const actionButton = (label, about, action, fields, outcome, kind) =>
  !isRegistrar() && button(label, () => act(action, fields).then(() => outcome), { class: kind, "aria-label": `${label}: ${about}` });

export function confirmed(question, consequence, verb) {
  return new Promise((resolve) => {
    const dialog = h("dialog", { "aria-label": question }, h("form.stack", { method: "dialog" },
      h("h2", null, question), h("p.muted", null, consequence),
      row(h("button", null, "Cancel"), h("button.primary", { value: "yes" }, verb))));
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue === "yes");
    });
    document.body.append(dialog);
    dialog.showModal();
  });
}

export function download(name, blob) {
  const url = URL.createObjectURL(blob);
  h("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}
