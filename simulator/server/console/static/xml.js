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

/** Each line is an indent and its tokens. An element that holds only text stays on one. */
function lines(xml) {
  const tokens = (xml.match(TOKEN) ?? []).filter((token) => token.trim());
  const found = [];
  for (let index = 0, depth = 0; index < tokens.length;) {
    const ahead = tokens.slice(index, index + 3).map(kindOf);
    const length = /^start,(text,)?end/.exec(ahead)?.[0].split(",").length ?? 1;
    if (ahead[0] === "end") depth = Math.max(0, depth - 1);
    found.push(["  ".repeat(Math.min(depth, DEEPEST_INDENT)), tokens.slice(index, (index += length))]);
    if (ahead[0] === "start" && length === 1) depth += 1;
  }
  return found;
}

export const indented = (xml) => lines(xml).map(([indent, tokens]) => indent + tokens.join("")).join("\n");

export const escaped = (text) => String(text).replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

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
