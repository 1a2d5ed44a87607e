// A frame for every object and verb. {words in braces} are filled in by whoever sends it.

import { escaped, indented } from "../ui/xml.js";

const VERISIGN = "http://www.verisign.com/epp/";
const NAMESPACES = {
  e164: "urn:iana:xml:ns:e164-1.0",
  fee: "urn:ietf:params:xml:ns:epp:fee-1.0",
  maint: "urn:ietf:params:xml:ns:epp:maintenance-1.0",
  ttl: "urn:ietf:params:xml:ns:epp:ttl-1.0",
  charge: "http://www.unitedtld.com/epp/charge-1.0",
  finance: "http://www.unitedtld.com/epp/finance-1.0",
  secDNS: "urn:ietf:params:xml:ns:secDNS-1.1",
  namestoreExt: "http://www.verisign-grs.com/epp/namestoreExt-1.1",
  ...Object.fromEntries(["idnLang", "sync", "whoisInf", "balance"].map((prefix) => [prefix, `${VERISIGN}${prefix}-1.0`])),
};
const TRANSFER_ANSWERS = ["query", "approve", "reject", "cancel"];

const namespaceOf = (prefix) => NAMESPACES[prefix] ?? `urn:ietf:params:xml:ns:${prefix}-1.0`;

/** <prefix:root> around `content`, whose elements get the prefix unless they have one. */
function element(prefix, root, content, namespace = namespaceOf(prefix)) {
  return `<${prefix}:${root} xmlns:${prefix}="${namespace}">${content.replace(/<\/?(?=\w+[\s/>])/g, `$&${prefix}:`)}</${prefix}:${root}>`;
}

const envelope = (content) =>
  indented(`<?xml version="1.0" encoding="UTF-8"?><epp xmlns="urn:ietf:params:xml:ns:epp-1.0">${content}</epp>`);
const command = (content, extension) =>
  envelope(`<command>${content}${extension ? `<extension>${extension}</extension>` : ""}<clTRID>console</clTRID></command>`);

/**
 * `verbs` maps a label, which starts with the verb unless `verb` is given, to {content, extension, verb, suits}.
 * One with `suits` is offered only where a phase of the launch suits it.
 */
function templatesOf(object, prefix, key, verbs) {
  return Object.entries(verbs).map(([label, { content = "", extension, verb = label, suits }]) => {
    const [name, op] = verb.split(" ");
    const inner = element(prefix, name, key + content);
    return { object, label, prefix, suits, extension, body: `<${name}${op ? ` op="${op}"` : ""}>${inner}</${name}>` };
  });
}

const transfers = (proof) => ({
  "transfer request": { content: proof },
  ...Object.fromEntries(TRANSFER_ANSWERS.map((op) => [`transfer ${op}`, {}])),
});

const NAME = "<name>{name}</name>";
const AUTH = "<authInfo><pw>{password}</pw></authInfo>";
const YEAR = '<period unit="y">1</period>';
const RENEW = { content: `<curExpDate>{expires}</curExpDate>${YEAR}` };
// Some registries refuse an admin contact, so a role other than tech is filled only where it is required.
const peopleFor = ({ required_contacts: required }) => "<registrant>{contact}</registrant>" + ["admin", "tech", "billing"]
  .filter((role) => role === "tech" || required.includes(role))
  .map((role) => `<contact type="${role}">{contact}</contact>`).join("");
const HOST_OBJECTS = "<ns><hostObj>{ns1}</hostObj><hostObj>{ns2}</hostObj></ns>";
const HOST_ATTRIBUTES = "<ns><hostAttr><hostName>{ns1}</hostName></hostAttr><hostAttr><hostName>{ns2}</hostName></hostAttr></ns>";
const HOLD = '<status s="clientHold"/>';
const DS = `<dsData><keyTag>4711</keyTag><alg>13</alg><digestType>2</digestType><digest>${"5EED".repeat(16)}</digest></dsData>`;
const ADD_DS = { verb: "update", extension: element("secDNS", "update", `<add>${DS}</add>`) };
const ORGANIZATION = "<organization>{organization}</organization>";
const TICKET = "<ticketNumber>{ticket}</ticketNumber>";

const naptr = (preference, service, target) =>
  `<naptr><order>100</order><pref>${preference}</pref><flags>u</flags><svc>E2U+${service}</svc><regex>!^.*$!${target}!</regex></naptr>`;
const [SIP, MAIL] = [naptr(10, "sip", "sip:desk@shop.example"), naptr(20, "email:mailto", "mailto:desk@shop.example")];

const postal = (name) =>
  `<postalInfo type="loc"><name>${name}</name><addr><street>Rua das Flores, 12</street><city>Curitiba</city><cc>BR</cc></addr></postalInfo>` +
  `<voice>+55.4155550100</voice><email>desk@shop.example</email>${AUTH}`;
const NEW_EMAIL = { content: "<chg><email>office@shop.example</email></chg>" };

const FEE = "<currency>{currency}</currency><fee>{fee}</fee>";
// Google tells the two by their descriptions.
const RESTORE_FEES = '<currency>{currency}</currency><fee description="restore">{fee}</fee><fee description="renew">{renewal_fee}</fee>';
const RENEWAL_FEE = /\s*<fee:fee description="renew">\{renewal_fee}<\/fee:fee>/;
const FEE_QUESTIONS = `${["create", "renew", "transfer"].map((name) => `<command name="${name}">${YEAR}</command>`).join("")}<command name="restore"/>`;
const feeDraft = (number) => `urn:ietf:params:xml:ns:fee-0.${number}`;
const oneQuestionEach = (outer, key) => ["create", "renew", "transfer", "restore"]
  .map((name) => `<${outer}><${key}>{name}</${key}><command>${name}</command></${outer}>`).join("");
/** What a check asks in each extension that has prices, newest first. charge-1.0 tells them unasked. */
const PRICE_CHECKS = {
  ...Object.fromEntries([NAMESPACES.fee, feeDraft(23), feeDraft(12)].map((uri) => [uri, FEE_QUESTIONS])),
  [feeDraft(11)]: `<command>create</command>${YEAR}`,
  [feeDraft(9)]: oneQuestionEach("object", "objID"),
  ...Object.fromEntries([8, 7, 6, 5].map((number) => [feeDraft(number), oneQuestionEach("domain", "name")])),
  [NAMESPACES.charge]: "",
};
const agreement = (name) => element("charge", "agreement",
  `<set><category>premium</category><type>price</type><amount command="${name}"${name === "update" ? ' name="restore"' : ""}>{fee}</amount></set>`);
const PAID = /^(create|renew|transfer request|restore request)/;

/** The label or id of the template that also agrees to a price. */
export const withFee = (label) => (label.endsWith(")") ? label.replace(/\)$/, ", with a fee)") : `${label} (with a fee)`);

/** Adds a check that asks for prices, and for each command that costs money a variant that agrees to one. */
function withFeeVariants(pricing, verbs) {
  if (!pricing) return verbs;
  const paying = Object.entries(verbs).filter(([label]) => PAID.test(label)).map(([label, { content, extension = "", verb = label, suits }]) => {
    const [name] = verb.split(" "), fees = label === "restore request" ? RESTORE_FEES : FEE;
    const offer = pricing === NAMESPACES.charge ? agreement(name) : element("fee", name, fees, pricing);
    return [withFee(label), { verb, suits, content: name === "transfer" ? YEAR + content : content, extension: extension + offer }];
  });
  const questions = PRICE_CHECKS[pricing] && element("fee", "check", PRICE_CHECKS[pricing], pricing);
  return { ...verbs, "check (with fees)": { verb: "check", extension: questions }, ...Object.fromEntries(paying) };
}

const domains = (create, more, pricing) => templatesOf("domain", "domain", NAME, withFeeVariants(pricing, {
  check: {},
  info: {},
  create,
  update: { content: `<add>${HOLD}</add>` },
  "update (lift the hold)": { verb: "update", content: `<rem>${HOLD}</rem>` },
  renew: RENEW,
  ...transfers(AUTH),
  delete: {},
  ...more,
}));

const RESTORE_REPORT = `<restore op="report"><report>
  <preData>The registration as it stood before the delete.</preData><postData>The same registration.</postData>
  <delTime>{now}</delTime><resTime>{now}</resTime><resReason>It was deleted by mistake.</resReason>
  <statement>We restore this name for its registrant, and not for ourselves.</statement>
  <statement>This report is true as far as we know.</statement></report></restore>`;
const restore = (content) => ({ verb: "update", content: "<chg/>", extension: element("rgp", "update", content) });

const ADDRESS = /\s*<host:addr .*<\/host:addr>/;

const hosts = (address) => templatesOf("host", "host", NAME, {
  check: {},
  info: {},
  create: { content: address },
  update: { content: '<add><status s="clientDeleteProhibited"/></add>' },
  "update (unlock)": { verb: "update", content: '<rem><status s="clientDeleteProhibited"/></rem>' },
  delete: {},
});

const CONTACTS = templatesOf("contact", "contact", "<id>{id}</id>", {
  check: {}, info: {}, create: { content: postal("Marina Duarte") }, update: NEW_EMAIL, ...transfers(AUTH), delete: {},
});

const SESSION = [
  { object: "session", label: "poll", frame: command('<poll op="req"/>') },
  { object: "session", label: "poll ack", frame: command('<poll op="ack" msgID="{message}"/>') },
  { object: "session", label: "hello", frame: envelope("<hello/>") },
  { object: "session", label: "logout", frame: command("<logout/>") },
];

const PHASE_NAME = ' name="{phase_name}"';
const PHASE = `<phase${PHASE_NAME}>{phase}</phase>`;
const MARK = `<smd:encodedSignedMark xmlns:smd="urn:ietf:params:xml:ns:signedMark-1.0">{mark}</smd:encodedSignedMark>`;
const NOTICE = '<notice><noticeID validatorID="{validator}">0123abcd0000000000000000001</noticeID><notAfter>{notice_expires}</notAfter><acceptedDate>{now}</acceptedDate></notice>';
const TOKEN = element("allocationToken", "allocationToken", "{token}");

/** RFC 8334 §3.1.1 and §3.3. */
function launchVerbs(content) {
  const create = (proof, suits) => ({ verb: "create", content, suits, extension: element("launch", "create", PHASE + proof) });
  return {
    "check (claims)": { verb: "check", extension: element("launch", "check", PHASE) },
    "create (signed mark)": create(MARK, (phase) => phase.marks),
    "create (claims notice)": create(NOTICE, (phase) => phase.notices),
    "create (mark and notice)": create(MARK + NOTICE, (phase) => phase.marks && phase.notices),
    "create (launch phase)": create("", (phase) => phase.from && !phase.marks),
  };
}

/** RFC 8495 §3. */
const tokenVerbs = (content) => ({
  "check (token)": { verb: "check", extension: TOKEN },
  "create (token)": { verb: "create", content, extension: TOKEN },
  "transfer request (token)": { verb: "transfer request", content: AUTH, extension: TOKEN },
  "info (ask for the token)": { verb: "info", extension: element("allocationToken", "info", "") },
});

const onApplication = (verb, content) =>
  ({ content, suits: (phase) => phase.applications, extension: element("launch", verb, `${PHASE}<applicationID>{application}</applicationID>`) });
const applications = ({ thin }) => templatesOf("application", "domain", NAME, {
  info: onApplication("info"),
  update: onApplication("update", thin ? `<chg>${AUTH}</chg>` : '<add><contact type="billing">{contact}</contact></add>'),
  delete: onApplication("delete"),
});

/** A registry that serves neither extension can only infer the table. */
function idnChoice(serves) {
  if (serves("idn")) return element("idn", "data", "<table>{table}</table>");
  return serves("idnLang") ? element("idnLang", "tag", "{language}") : "";
}

/** RFC 9803 §2. An update sets the first of these types that the policy has to its longest TTL. */
function ttlVerbs(types, { ttls }) {
  const type = types.find((each) => each in ttls);
  return {
    "info (TTLs and their limits)": { verb: "info", extension: element("ttl", "info", "").replace(">", ' policy="true">') },
    ...(type && { "update (set a TTL)": { verb: "update", extension: element("ttl", "update", `<ttl for="${type}">${ttls[type].max}</ttl>`) } }),
  };
}

function gtld({ servers, people, serves, pricing, policy }) {
  const content = YEAR + servers + people + AUTH;
  return [
    ...domains({ content }, {
      "create (an IDN)": { verb: "create", content, extension: idnChoice(serves) },
      "info (the sponsor's WHOIS server)": { verb: "info", extension: element("whoisInf", "whoisInf", "<flag>1</flag>") },
      "update (add a DS record)": ADD_DS,
      "update (sync the expiry)": { verb: "update", content: "<chg/>", extension: element("sync", "update", "<expMonthDay>{month_day}</expMonthDay>") },
      "restore request": restore('<restore op="request"/>'),
      "restore report": restore(RESTORE_REPORT),
      ...launchVerbs(content),
      ...tokenVerbs(content),
      ...ttlVerbs(["NS", "DS"], policy),
    }, pricing),
    ...applications(policy),
    ...hosts('<addr ip="v4">{address}</addr>'),
    ...templatesOf("host", "host", NAME, ttlVerbs(["A", "AAAA"], policy)),
    ...CONTACTS,
    ...templatesOf("maintenance", "maint", "", {
      "info (list)": { verb: "info", content: "<list/>" },
      info: { content: "<id>{window}</id>" },
    }),
    ...["balance", "finance"].flatMap((prefix) => templatesOf(prefix, prefix, "", { info: {} })),
  ];
}

const brorg = (verb, content = ORGANIZATION) => element("brorg", verb, content);
const ROUTING = '<contact type="routing">{contact}</contact>';

const br = ({ servers }) => [
  ...domains({ content: servers + AUTH, extension: element("brdomain", "create", ORGANIZATION) }, {
    check: { extension: element("brdomain", "check", ORGANIZATION) },
    "update (add a DS record)": ADD_DS,
    "update (renew by itself)": { verb: "update", extension: element("brdomain", "update", '<chg><autoRenew active="1"/></chg>') },
  }),
  ...templatesOf("ticket", "domain", NAME, {
    info: { extension: element("brdomain", "info", TICKET) },
    update: { extension: element("brdomain", "update", `${TICKET}<chg><autoRenew active="1"/></chg>`) },
    "update (raise flag 1)": { verb: "update", extension: element("brdomain", "update", `${TICKET}<chg><releaseProcessFlags flag1="1"/></chg>`) },
  }),
  ...templatesOf("organization", "contact", "<id>holder</id>", {
    check: { extension: brorg("check", `<cd><id>holder</id>${ORGANIZATION}</cd>`) },
    info: { extension: brorg("info") },
    create: { content: postal("Padaria Aurora"), extension: brorg("create", `${ORGANIZATION}<contact type="admin">{contact}</contact>`) },
    update: { ...NEW_EMAIL, extension: brorg("update", `${ORGANIZATION}<chg><responsible>Marina Duarte</responsible></chg>`) },
    delete: { extension: brorg("delete") },
  }),
  ...CONTACTS,
  ...templatesOf("asn", "asn", "<number>{number}</number>", {
    check: {},
    info: {},
    create: { content: ORGANIZATION + ROUTING },
    update: { content: `<add>${ROUTING}<asIn>from AS64511 accept ANY</asIn></add>` },
    renew: { content: `<curExpDate>{expires}T00:00:00Z</curExpDate>${YEAR}` },
    ...transfers(""),
    delete: {},
  }),
];

const E164_AUTH = '<authInfo type="pw">{password}</authInfo>';

const enumProfile = ({ people }) => [
  ...templatesOf("e164", "e164", "<dn>{name}</dn>", {
    check: {},
    info: {},
    create: { content: SIP + YEAR + people + E164_AUTH },
    update: { content: `<add>${MAIL}</add>` },
    renew: RENEW,
    ...transfers(E164_AUTH),
    delete: {},
  }),
  ...domains({ content: YEAR + people + AUTH, extension: element("e164epp", "create", SIP) }, {
    "update (add a NAPTR record)": { verb: "update", extension: element("e164epp", "update", `<add>${MAIL}</add>`) },
  }),
  ...hosts(""),
  ...CONTACTS,
];

export const isIdn = ({ label }) => label.includes("an IDN");

const SUB_PRODUCT = element("namestoreExt", "namestoreExt", "<subProduct>{sub_product}</subProduct>");

/** What the policy rules out, although the registry serves each namespace of the template. */
function isRuledOut(template, { policy, phases, idn_tables: tables }) {
  const { object, label, extension, suits } = template;
  if (suits && !phases.some(suits)) return true;
  if (isIdn(template)) return !tables.length || !(extension?.includes("<idn") || policy.names.idn_table === "inferred");
  if (label === "restore report") return !policy.restore_reports;
  if (label.includes("flag 1")) return !policy.release_flags.includes(1);
  return object === "domain" && label.startsWith("transfer") && policy.domain_transfers === false;
}

/** A plain object's commands. Only its id is known here, so a create or an update is a frame to fill in. */
const plainTemplates = (kinds) => [...new Map(kinds.map((each) => [each.kind, each])).values()].flatMap(({ kind, namespace, id }) =>
  ["check", "info", "create", "update", "delete"].map((verb) => ({
    object: kind,
    label: verb,
    isPlain: true,
    frame: command(`<${verb}>${element(kind, verb, `<${id}>{id}</${id}>`, namespace)}</${verb}>`),
  })));

/** The frame with the registry's own URIs. `namespaces` has ours by theirs, and the first for a mapping counts. */
function renamed(frame, namespaces = {}) {
  const theirs = (uri) => Object.keys(namespaces).find((each) => namespaces[each] === uri) ?? uri;
  return frame.replace(/(?<=xmlns(?::\w+)?="|URI>)[^"<]+/g, (uri) => escaped(theirs(uri)));
}

/** Each is {id, object, label, frame}. `settings` is what GET /v1/registries/{registry} gives. */
export function templatesFor(settings) {
  const { profile, policy, objects, extensions, phases } = settings;
  const served = [...objects, ...extensions];
  const serves = (prefix) => served.includes(namespaceOf(prefix));
  // A mark is data inside the launch extension, and no service of its own.
  const isServed = ({ body, extension = "" }) => [...(body + extension).matchAll(/xmlns:(?!smd)\w+="([^"]+)"/g)].every(([, uri]) => served.includes(uri));
  const pricing = Object.keys(PRICE_CHECKS).find((uri) => served.includes(uri));
  function framed({ object, label, prefix, suits, body, extension = "" }) {
    const routing = serves("namestoreExt") && ["domain", "host"].includes(prefix) ? SUB_PRODUCT : "";
    let frame = command(body, routing + extension);
    if (!phases.some((phase) => phase.name)) frame = frame.replace(PHASE_NAME, "");
    if (!policy.fee_style.restore_with_renewal) frame = frame.replace(RENEWAL_FEE, "");
    return { object, label, suits, frame };
  }
  const servers = policy.name_server_form === "hostObj" ? HOST_OBJECTS : HOST_ATTRIBUTES;
  const own = ({ br, enum: enumProfile }[profile] ?? gtld)({ servers, people: policy.thin ? "" : peopleFor(policy), serves, pricing, policy });
  return [...own.filter((template) => isServed(template) && !isRuledOut(template, settings)).map(framed), ...plainTemplates(settings.plain_objects), ...SESSION]
    .map((template) => ({ ...template, frame: renamed(template.frame, settings.namespaces), id: `${template.object} ${template.label}` }));
}

export const blanksOf = ({ frame }) => [...new Set(Array.from(frame.matchAll(/\{(\w+)}/g), (match) => match[1]))];

/** What is left out of a frame when its blank is empty. */
const OPTIONAL = { phase_name: PHASE_NAME, renewal_fee: RENEWAL_FEE, address: ADDRESS };

export function filledIn({ frame }, values) {
  return Object.entries(OPTIONAL).reduce((rest, [blank, part]) => (values[blank] ? rest : rest.replace(part, "")), frame)
    .replace('"v4">{address}', (v4) => (values.address.includes(":") ? '"v6">{address}' : v4))
    .replace(/\{(\w+)}/g, (_, blank) => escaped(values[blank]));
}
