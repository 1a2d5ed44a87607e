// A file's bytes as text. It follows `decoded` in documents/reading.py, so a file reads as on the command line.

import { Problem } from "./api.js";

const strictly = (encoding) => (bytes) => new TextDecoder(encoding, { fatal: true }).decode(bytes);

/** Browsers have no decoder for it. */
const utf32 = (isLittleEndian) => (bytes) => {
  const view = new DataView(bytes.buffer);
  let text = "";
  for (let at = 4; at < bytes.length; at += 4) text += String.fromCodePoint(view.getUint32(at, isLittleEndian));
  return text;
};

const MARKS = [
  [[0xff, 0xfe, 0, 0], utf32(true)],
  [[0, 0, 0xfe, 0xff], utf32(false)],
  [[0xff, 0xfe], strictly("utf-16le")],
  [[0xfe, 0xff], strictly("utf-16be")],
];

function decoded(bytes) {
  const [, decode] = MARKS.find(([mark]) => mark.every((byte, at) => bytes[at] === byte)) ?? [];
  if (decode) return decode(bytes);
  if (bytes.subarray(0, 2).includes(0)) return strictly(bytes[0] ? "utf-16le" : "utf-16be")(bytes);
  try {
    return strictly("utf-8")(bytes);
  } catch (error) {
    const text = strictly("windows-1252")(bytes);
    const hasUtf8 = /[^\0-\x7f\ufffd]/.test(new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes));
    if (hasUtf8 || /[\x80-\x9f]/.test(text)) throw error; // a mixture, or a byte that Windows-1252 does not define
    return text;
  }
}

export async function textOf(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  try {
    return decoded(bytes);
  } catch {
    throw new Problem({ detail: "some of its bytes are not text: save the file as UTF-8" });
  }
}
