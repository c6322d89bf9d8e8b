import type { Element } from "../office/elements.ts";

/** The font Symbol has Greek letters in the places of Latin ones. */
const LATIN = "ABCDEFGHIKLMNOPQRSTUWXYZabcdefghiklmnopqrstuwxyz";
const GREEK = "ΑΒΧΔΕΦΓΗΙΚΛΜΝΟΠΘΡΣΤΥΩΞΨΖαβχδεφγηικλμνοπθρστυωξψζ";
const SIGNS: Record<string, Record<number, string>> = {
  symbol: {
    45: "−",
    163: "≤",
    165: "∞",
    174: "→",
    176: "°",
    177: "±",
    179: "≥",
    180: "×",
    183: "•",
    185: "≠",
    187: "≈",
  },
  wingdings: { 111: "☐", 168: "☐", 224: "→", 251: "✗", 252: "✓", 253: "☒", 254: "☑" },
};

/** The character of a `w:sym`, which gives its place in a font of symbols, if that is a known one. */
export function symbolOf({ attributes }: Element): string | undefined {
  const code = Number.parseInt(attributes["w:char"]?.slice(0, 4) ?? "", 16);
  const font = attributes["w:font"]?.toLowerCase() ?? "";
  const isPrivate = code >= 0xf000 && code <= 0xf0ff;
  const place = isPrivate ? code - 0xf000 : code;
  if (!Object.hasOwn(SIGNS, font)) {
    return code >= 0x20 && code < 0xd800 && !font.includes("dings") ? String.fromCharCode(code) : undefined;
  }
  return SIGNS[font][place] ?? (font === "symbol" ? GREEK[LATIN.indexOf(String.fromCharCode(place))] : undefined);
}
