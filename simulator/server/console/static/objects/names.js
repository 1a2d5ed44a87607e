// Names as people write them, and as EPP and the journal take them.

/** A Unicode name as A-labels, and a telephone number as its domain. Anything else is left for the registry to judge. */
export function wireName(typed, { profile, zones }) {
  if (profile === "enum" && /^\+[\d ().-]+$/.test(typed)) {
    const digits = typed.replace("(0)", "").match(/\d/g)?.reverse().join(".");
    const names = zones.map((zone) => `${digits}.${zone.replace(/^(\d\.)+/, "")}`);
    return digits ? names.find((name, index) => name.endsWith(`.${zones[index]}`)) ?? names[0] : typed;
  }
  if (!/[^\0-\x7f]/.test(typed) || /[^\w.\x80-\uffff-]/.test(typed)) return typed;
  return URL.canParse(`http://${typed}`) ? new URL(`http://${typed}`).hostname : typed;
}

/** A glob that matches only this text. */
export const literalGlob = (text) => text.replace(/[*?[]/g, "[$&]");
