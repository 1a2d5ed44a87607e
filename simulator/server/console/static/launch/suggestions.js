// Values for the blanks of the launch and token templates.

import { isRegistrar } from "../access.js";
import { act, find, list } from "../api.js";
import { state } from "../live.js";
import { isOpen } from "./applications.js";
import { currentOrNext } from "./phases.js";

const NOTICE_LIFE_MS = 2 * 86400 * 1000;
const MOST_READ = 1000;

const labelOf = (name) => name.split(".")[0];
const items = async (registry, kind, parameters) => (await list(registry, kind, { limit: MOST_READ, ...parameters })).items;
const latest = (applications) => applications.findLast(isOpen) ?? applications.at(-1);

/** A name that suits the template, if it needs a special one and the registry has one. */
export async function suitedName(registry, { zones: [zone] }, client, { object, label, frame }) {
  if (object === "application") return latest(await items(registry, "applications", { client }))?.name;
  if (frame.includes("{token}")) return (await items(registry, "tokens")).find((each) => !each.used)?.name;
  if (!/claims|notice/.test(label)) return undefined;
  const names = (await items(registry, "claims", { limit: 10 })).map(({ id }) => `${id}.${zone}`);
  const domains = await Promise.all(names.map((name) => find(registry, "domains", name)));
  return names.find((_, index) => !domains[index]) ?? names[0];
}

/** The label of the create that the phase in force or a token asks of this name, if a plain one will not do. */
export async function specialCreate(registry, settings, name) {
  const { marks, notices, applications } = currentOrNext(settings);
  const needsNotice = notices && (await find(registry, "claims", labelOf(name)));
  if (marks) return needsNotice ? "create (mark and notice)" : "create (signed mark)";
  if (needsNotice || applications) return needsNotice ? "create (claims notice)" : "create (launch phase)";
  return (await find(registry, "tokens", name))?.used === null && "create (token)";
}

/** A name that can have no mark gets none, and is left for the registry to judge. */
const freshMark = (name) => act("issue_mark", { labels: [labelOf(name)] }).then(({ encoded }) => encoded, (problem) => {
  if (problem.field?.startsWith("labels")) return "";
  throw problem;
});

async function applicationValues(registry, settings, client, name, id) {
  const own = id ? null : (await items(registry, "applications", { client, q: name })).filter((each) => each.name === name.toLowerCase());
  const application = id ? await find(registry, "applications", id) : latest(own);
  const phase = settings.phases.find((each) => each.applications);
  return {
    application: application?.id ?? "APP-1",
    phase: application?.phase ?? phase.phase,
    phase_name: (application ? application.phase_name : phase.name) ?? "",
  };
}

/** Only what the template has blanks for is fetched or issued. */
export async function launchValues(registry, settings, client, template, name, given) {
  const lacks = (blank) => template.frame.includes(`{${blank}}`) && !(blank in given);
  if (template.object === "application") return applicationValues(registry, settings, client, name, given.application);
  // Where the template does not suit the present phase it names one that it does, and the refusal then says why.
  const present = currentOrNext(settings), phase = [present, ...settings.phases].find(template.suits ?? Boolean);
  return {
    phase: phase.phase,
    phase_name: phase.name ?? "",
    mark: lacks("mark") && (isRegistrar() ? "" : await freshMark(name)),
    validator: lacks("validator") && ((await find(registry, "claims", labelOf(name)))?.validators[0] ?? "tmch"),
    notice_expires: new Date(Date.parse(state.clock.now) + NOTICE_LIFE_MS).toISOString(),
    window: lacks("window") && ((await items(registry, "maintenance")).at(-1)?.id ?? "window-1"),
    token: lacks("token") && ((await find(registry, "tokens", name))?.token ?? "unknown"),
  };
}
