// Forms for actions, made from /openapi.json, so that no field or effect is listed a second time.

import { Problem, act } from "../api.js";
import { fill, h } from "./dom.js";
import { registries } from "../objects/kinds.js";
import { busy, field, notice, row, select } from "./parts.js";
import { actions, choices, typeOf } from "../schema.js";
import { title } from "../words.js";
import { codeBlock } from "./xml.js";

const EXAMPLES = {
  command: "domain:create", name: "*.example", host: "ns1.example.net", by: "5s", times: "always", code: "2400",
  labels: "acme, acme-shop", not_before: "+0s", not_after: "+1y",
  amount: "100.00", premium: '{"gold.example": {"create": "500.00"}}',
};

/** A decimal with more digits than a number holds goes as its text, so that no amount is rounded on the way. */
const unrounded = (key, value, { source } = {}) => (/^-?[\d.]{16,}$/.test(source) && source !== String(value) ? source : value);

function parsed(text, name) {
  try {
    return JSON.parse(text, unrounded);
  } catch (error) {
    throw new Problem({ detail: `${name}: this is not JSON (${error.message})`, field: name });
  }
}

/** JSON serves for an empty list, and for items that hold a space. */
const listed = (text, name) => (text.startsWith("[") ? parsed(text, name) : text.split(/[\s,]+/).filter(Boolean));

/** The control for a value, and how to read its text. */
function control(name, written, isRequired, menu) {
  if (menu) return [select(menu), String];
  const [schema] = choices(written), item = schema.items && choices(schema.items)[0], type = typeOf(item ?? schema);
  const options = name === "registry" ? registries() : schema.enum ?? item?.enum;
  if (options) return [select(isRequired ? options : [["", "—"], ...options]), String];
  if (type === "boolean") return [select(isRequired ? ["true", "false"] : [["", "—"], "true", "false"]), parsed];
  const placeholder = EXAMPLES[name] ?? schema.default;
  if (!type || type === "object") return [h("textarea", { rows: 2, placeholder: EXAMPLES[name] ?? "JSON" }), parsed];
  if (name === "frame" || name === "xml") return [h("textarea", { rows: 4 }), String];
  if (item) return [h("input", { placeholder: placeholder ?? "one, another" }), listed];
  if (type !== "integer" && type !== "number") return [h("input", { placeholder, title: schema.description }), String];
  return [h("input", { type: "number", step: type === "number" && "any", min: schema.minimum, max: schema.maximum, placeholder }), Number];
}

/** One for each value. An object among the fields, such as a fault's `when`, gives its own. */
function inputsOf(schema, fixed, menus, path = [], taken = {}) {
  return Object.entries(schema.properties).flatMap(([name, written]) => {
    if ("const" in written || (!path.length && name in fixed)) return [];
    if (choices(written)[0].properties) return inputsOf(choices(written)[0], fixed, {}, [...path, name], schema.properties);
    const isRequired = schema.required.includes(name);
    const [element, read] = control(name, written, isRequired, menus[name]);
    Object.assign(element, { name: [...path, name].join("."), required: isRequired && !path.length });
    const label = field(title(name in taken ? [...path, name].join(" ") : name), element);
    label.classList.toggle("wide", element.tagName === "TEXTAREA");
    return [{ path, name, element, read, label }];
  });
}

function valuesOf(inputs) {
  const values = {};
  for (const { path, name, element, read } of inputs.filter((input) => input.element.value.trim())) {
    path.reduce((outer, key) => (outer[key] ??= {}), values)[name] = read(element.value.trim(), name);
  }
  return values;
}

/** What the simulator has to say of an action that it did carry out. */
export const remarksOn = ({ notes = [], warnings = [] }) => [...notes, ...warnings].map((remark) => notice("warn", remark));

const asJson = (answer) => codeBlock("Answer", JSON.stringify(answer, null, 2));

/**
 * `fixed` fields are sent without being shown, and `menus` lists the choices of a field.
 * `only` names the fields to show, if not all.
 * Without `done`, which words the outcome, the answer is shown: by `shown`, or else as JSON.
 */
export function actionForm(action, { verb, fixed = {}, menus = {}, done, shown = asJson, initial = {}, only }) {
  const submit = h("button.primary", null, verb), feedback = h("div.stack"), fields = h("div.fields"), about = h("p.muted");
  const form = h("form.stack", { "aria-label": title(action) }, about, fields, row(submit), feedback);
  let inputs = [], tag = {};

  function show(schema, chooser) {
    const typed = { ...initial, ...Object.fromEntries(inputs.map(({ element }) => [element.name, element.value])) };
    inputs = inputsOf(schema, fixed, menus).filter(({ path, name }) => only?.includes(path[0] ?? name) ?? true);
    for (const { element } of inputs) element.value = typed[element.name] ?? element.value;
    about.textContent = schema.description?.replaceAll("`", "");
    while (fields.lastChild && fields.lastChild !== chooser) fields.lastChild.remove();
    fields.append(...inputs.map((input) => input.label));
  }
  function refused(problem) {
    fill(feedback, notice("bad", problem.message));
    const culprit = inputs.find(({ element }) => element.name === problem.field?.replace(/\[.*/, ""))?.element;
    culprit?.setAttribute("aria-invalid", "true");
    culprit?.focus();
  }
  function build(variants) {
    if (variants.length === 1) return show(variants[0]);
    const key = Object.keys(variants[0].properties).find((name) => "const" in variants[0].properties[name]);
    const menu = select(variants.map((variant) => variant.properties[key].const), initial[key]);
    const chooser = fields.appendChild(field(title(key), menu));
    menu.onchange = () => {
      tag = { [key]: menu.value };
      show(variants[menu.selectedIndex], chooser);
    };
    menu.onchange();
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    fill(feedback);
    for (const { element } of inputs) element.removeAttribute("aria-invalid");
    busy(submit, async () => {
      const answer = await act(action, { ...fixed, ...tag, ...valuesOf(inputs) });
      fill(feedback, done ? remarksOn(answer) : shown(answer));
      return done?.(answer);
    }, refused);
  });
  busy(submit, async () => void build((await actions())[action]), refused);
  return form;
}
