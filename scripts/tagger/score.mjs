/** The shares of names, of places and firms, and of other words that the spans of `spansIn(text)` hide. */
export function score(texts, spansIn) {
  const counts = { names: [0, 0], loneNames: [0, 0], placesAndFirms: [0, 0], otherWords: [0, 0] };
  const count = (name, isHidden) => {
    counts[name][0] += Number(isHidden);
    counts[name][1]++;
  };
  for (const { text, labels } of texts) {
    let masked = text;
    for (const { start, end } of spansIn(text))
      masked = masked.slice(0, start) + "\0".repeat(end - start) + masked.slice(end);
    for (const { label, start, end } of labels) {
      // Turkish labels take in the suffix after an apostrophe.
      const left = masked.slice(start, end).replace(/(?<=\0)['’]\p{Ll}+$/u, "");
      const isHidden = left.includes("\0") && !/[\p{L}\p{N}]{2}/u.test(left);
      if (label === "PER") count("names", isHidden);
      if (label === "PER" && !text.slice(start, end).includes(" ")) count("loneNames", isHidden);
      if (label === "PLACE" || label === "FIRM") count("placesAndFirms", isHidden);
    }
    for (const { 0: word, index } of text.matchAll(/[\p{L}\p{M}\p{N}]+/gu)) {
      if (!labels.some(({ start, end }) => index < end && index + word.length > start))
        count("otherWords", !masked.startsWith(word, index));
    }
  }
  return Object.fromEntries(Object.entries(counts).map(([name, [hidden, all]]) => [name, hidden / all]));
}
