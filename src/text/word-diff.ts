import { View } from "./view.ts";

const CHANGE = /\[-([^\n]{1,2000}?)-\]|\{\+([^\n]{1,2000}?)\+\}/g;

/** The old and the new text of a word diff, such as `pin: [-1111-]{+2222+}`. Gives nothing for any other text. */
export function wordDiffViews(text: string): View[] {
  // `[-a-z-]` is also a class of characters.
  if (!text.includes("{+") && !(text.includes("[-") && text.includes("@@ -"))) return [];
  const changes = [...text.matchAll(CHANGE)];
  return (changes.length === 0 ? [] : ["[", "{"]).map((shown) => {
    const view = new View(text);
    for (const { 0: change, index } of changes) {
      const end = index + change.length;
      if (change[0] === shown) view.cut(index, index + 2);
      view.cut(change[0] === shown ? end - 2 : index, end);
    }
    return view;
  });
}
