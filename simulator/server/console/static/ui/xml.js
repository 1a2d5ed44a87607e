// Lays out XML. A frame may be malformed or cut short, so this reads tokens and not a tree.

import { h } from "./dom.js";

const TOKEN = /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:]]>|$)|<[^<>]*>?|[^<]+/g;
const LONGEST_COLOURED = 100_000;
const DEEPEST_INDENT = 24;

function kindOf(token) {
  if (token[0] !== "<" || token.startsWith("<![") || !token.endsWith(">")) return "text";
  if ("?!".includes(token[1])) return "aside";
  return token[1] === "/" ? "end" : token.endsWith("/>") ? "empty" : "start";
}

const breaksIn = (text) => text.split("\n").length - 1;

/** The tokens that are not blank, and for each the numbers of its first and last line in the frame. */
function scanned(xml) {
  const tokens = [], places = [];
  let line = 1;
  for (const token of xml.match(TOKEN) ?? []) {
    if (token.trim()) {
      tokens.push(token);
      places.push([line + breaksIn(/^\s*/.exec(token)[0]), line + breaksIn(token.trimEnd())]);
    }
    line += breaksIn(token);
  }
  return { tokens, places };
}

/** Each line is an indent, its tokens and the frame's lines that they came from. An element with only text stays on one. */
function lines(xml) {
  const { tokens, places } = scanned(xml);
  const found = [];
  for (let index = 0, depth = 0; index < tokens.length;) {
    const ahead = tokens.slice(index, index + 3).map(kindOf);
    const length = /^start,(text,)?end/.exec(ahead)?.[0].split(",").length ?? 1;
    if (ahead[0] === "end") depth = Math.max(0, depth - 1);
    const place = [places[index][0], places[index + length - 1][1]];
    found.push(["  ".repeat(Math.min(depth, DEEPEST_INDENT)), tokens.slice(index, (index += length)), place]);
    if (ahead[0] === "start" && length === 1) depth += 1;
  }
  return found;
}

export const indented = (xml) => lines(xml).map(([indent, tokens]) => indent + tokens.join("")).join("\n");

export const escaped = (text) => String(text).replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

const ENTITIES = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

export const unescaped = (text) => text.replace(/&(?:#(\d{1,6}|x[\da-fA-F]{1,5})|(amp|lt|gt|quot|apos));/g,
  (_, code, name) => (name ? ENTITIES[name] : String.fromCodePoint(Number(`0${code}`))));

/** Maps the path of each attribute, and of each element that holds plain text alone, to its {start, text}. */
export function textSpans(xml) {
  const spans = new Map(), counts = new Map(), open = [];
  for (const { 0: token, index } of xml.matchAll(TOKEN)) {
    const kind = kindOf(token);
    if (kind === "end" && open.length) {
      const { path, start } = open.pop();
      if (xml.indexOf("<", start) === index) spans.set(path, { start, text: xml.slice(start, index) });
    } else if (kind === "start" || kind === "empty") {
      const name = `${open.at(-1)?.path ?? ""}/${/^<([^\s/>]*)/.exec(token)[1]}`;
      const path = `${name}[${counts.set(name, (counts.get(name) ?? 0) + 1).get(name)}]`;
      for (const found of token.matchAll(/\s([\w:]+)="([^"]*)"/dg)) {
        spans.set(`${path}/@${found[1]}`, { start: index + found.indices[2][0], text: found[2] });
      }
      if (kind === "start") open.push({ path, start: index + token.length });
    }
  }
  return spans;
}

function coloured(token) {
  const kind = kindOf(token);
  if (kind === "text" || kind === "aside") return h(`span.${kind}`, null, token);
  const [, start, attributes, end] = /^(<\/?[^\s/>]*)([^]*?)(\/?>)$/.exec(token);
  return h("span.tag", null, start, attributes && h("span.attributes", null, attributes), end);
}

export const codeBlock = (label, content) => h("pre.xml", { tabindex: 0, role: "group", "aria-label": label }, content);

function colouredLine([indent, tokens]) {
  const line = h("span.line", null, indent, tokens.map(coloured));
  line.style.setProperty("--hang", `${indent.length + 4}ch`); // where a long line goes on
  return line;
}

export const xmlBlock = (label, xml) =>
  codeBlock(label, xml.length > LONGEST_COLOURED ? indented(xml) : lines(xml).map(colouredLine));

/** With the numbers that its lines had as it was sent, which are those that a reason cites. `cited` is marked. */
export function numberedXmlBlock(label, xml, cited) {
  if (xml.length > LONGEST_COLOURED) return codeBlock(label, xml.split("\n").map((text, index) => `${index + 1}  ${text}`).join("\n"));
  const laidOut = lines(xml), isCited = ([, , [first, last]]) => first <= cited && cited <= last;
  const tellsNothing = laidOut.every(isCited);
  const block = codeBlock(label, laidOut.map((each) => {
    const line = colouredLine(each);
    line.dataset.line = [...new Set(each[2])].join("–");
    line.classList.toggle("cited", isCited(each) && !tellsNothing);
    return line;
  }));
  block.classList.add("numbered");
  return block;
}
