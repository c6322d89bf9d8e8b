import { View } from "./view.ts";

/** Its groups are the opening mark and the words, of what was removed or else of what was added. */
const CHANGE = /(\[-)([^\n]{1,2000}?)-\]|(\{\+)([^\n]{1,2000}?)\+\}/g;
const COLOURED_CHANGE = new RegExp(
  [31, 32].map((colour) => String.raw`(\x1b\[${colour}m)([^\n\x1b]*)\x1b\[m`).join("|"),
  "g",
);

function changesIn(text: string): RegExpExecArray[] {
  // `[-a-z-]` is also a class of characters.
  if (text.includes("{+") || (text.includes("[-") && text.includes("@@ -"))) return [...text.matchAll(CHANGE)];
  return text.includes("\x1b[m\x1b[32m") && text.includes("\x1b[31m") && !text.includes("\x1b[32m+")
    ? [...text.matchAll(COLOURED_CHANGE)]
    : [];
}

/** The old and the new text of a word diff, such as `pin: [-1111-]{+2222+}`. Gives nothing for any other text. */
export function wordDiffViews(text: string): View[] {
  const changes = changesIn(text);
  return (changes.length === 0 ? [] : [1, 3]).map((group) => {
    const view = new View(text);
    for (const { 0: change, [group]: mark = "", [group + 1]: words = "", index } of changes) {
      view.cut(index, index + mark.length);
      view.cut(index + mark.length + words.length, index + change.length);
    }
    return view;
  });
}
