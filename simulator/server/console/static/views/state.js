// The parts of the desk that replace the whole state: scenarios, reset and snapshots.

import { Problem, act, get, request } from "../api.js";
import { fill, h } from "../ui/dom.js";
import { live, state } from "../live.js";
import { busy, button, card, confirmed, download, field, notice, row, select, stack } from "../ui/parts.js";

const LOSS = "All objects, the journal and the armed faults are replaced, and open sessions end.";

async function replaceState(question, verb, action, fields, outcome) {
  if (!(await confirmed(question, LOSS, verb))) return null;
  await act(action, fields);
  return outcome;
}

/** Each error has a line of its own, which names the file once. */
const errorsIn = (name, { message }) => notice("bad", h("ul.stack.tight", null,
  message.split("\n").map((line) => h("li", null, line.startsWith(`${name}:`) ? line : `${name}: ${line}`))));

/** They come from the simulator, so they outlast a redrawing of the page. */
const notesOnTheScenario = () => live(async () => (await get("/v1/info")).notes ?? [], (notes) => notes.map((note) => notice("warn", note)));

/** The simulator gets the bytes, so that a file reads as it does on the command line. */
const inBase64 = (file) => new Promise((resolve, reject) => {
  const reader = new FileReader();
  reader.onload = () => resolve(file.size ? reader.result.split(",").at(-1) : "");
  reader.onerror = () => reject(new Problem({ detail: "the browser cannot read this file" }));
  reader.readAsDataURL(file);
});

/** Windows PowerShell saves a download in UTF-16. */
async function jsonTextOf(file) {
  const bytes = new Uint8Array(await file.arrayBuffer()), [first, second] = bytes;
  const wide = first === 0xff || second === 0 ? "utf-16le" : (first === 0xfe || first === 0) && "utf-16be";
  return new TextDecoder(wide || "utf-8").decode(bytes);
}

/** A refusal may name a line of the file, so it stays in view. */
function filePicker(label, accept, feedback, use) {
  const input = h("input", { type: "file", accept, hidden: true });
  const opener = h("button", { type: "button", onclick: () => input.click() }, label);
  input.onchange = async () => {
    const [file] = input.files;
    fill(feedback);
    await busy(opener, () => use(file), (problem) => fill(feedback, errorsIn(file.name, problem)));
    input.value = "";
  };
  return [opener, input];
}

export function scenarioCard() {
  const feedback = stack();
  const load = (name, fields) => replaceState(`Load ${name}?`, "Load", "load_scenario", fields, `${name} was loaded.`);
  const encoding = h("input", { placeholder: "detected, or such as cp1250" });
  const loadFile = async (file) =>
    load(file.name, { file: file.name, content: await inBase64(file), encoding: encoding.value.trim() || undefined });
  const reset = () => replaceState("Go back to the start of the scenario?", "Reset", "reset", {}, "The scenario starts again.");
  let shipped; // they never change, and the server parses each one to describe it
  return card(["Scenario", button("Reset", reset, { class: "danger" })],
    live(async () => (shipped ??= await get("/v1/scenarios")), ({ items }) => {
      const about = h("p.muted"), menu = select(items.map((each) => each.name), "default");
      menu.onchange = () => (about.textContent = items[menu.selectedIndex].description);
      menu.onchange();
      return [
        field("Shipped scenario", menu),
        about,
        row(
          button("Load", () => load(menu.value, { name: menu.value }), { class: "primary" }),
          filePicker("Load a file…", ".yaml,.yml,.json,.csv,.tsv,.txt", feedback, loadFile)),
        field("Encoding of the file", encoding),
      ];
    }), feedback, notesOnTheScenario());
}

export function snapshotCard() {
  const feedback = stack();
  const save = async () =>
    download(`eppsim-${state.clock.now.slice(0, 19).replaceAll(":", "")}.json`, await (await request("/v1/snapshot")).blob());
  async function restore(file) {
    const { name } = file, text = await jsonTextOf(file);
    try {
      JSON.parse(text);
    } catch {
      throw new Problem({ detail: "this is not JSON, so it is not a snapshot" });
    }
    // Sent as it was read: JavaScript would round large integers.
    return replaceState(`Restore ${name}?`, "Restore", "restore", `{"snapshot": ${text}}`, `${name} was restored.`);
  }
  return card("Snapshot",
    h("p.muted", null, "The whole state in one file, with its clock."),
    row(button("Save", save), filePicker("Restore a file…", ".json", feedback, restore)), feedback);
}
