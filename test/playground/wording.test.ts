import { expect, test } from "vitest";
import { countedKind, inPageTerms } from "../../playground/wording.ts";

test.each([
  ["Read it with --from jsonl.", "Read it with “Read as JSON Lines”."],
  ["Give another --from or --to.", "Give another input or output format."],
  ["Use --to json-compact.", "Use the output format Minified JSON."],
  ["It holds a list: try --keep '$.a'.", "It holds a list: try a keep rule for $.a."],
  ["Name one with --encoding.", "Name one with --encoding (on the command line only)."],
])("%s is said in the page's terms", (message, said) => {
  expect(inPageTerms(message)).toBe(said);
});

test.each([
  ["name", 1, "1 name"],
  ["name", 6, "6 names"],
  ["ip", 1200, "1,200 IP addresses"],
  ["constructor", 2, "2 constructor values"],
])("the kind %s is counted in English: %i", (kind, count, said) => {
  expect(countedKind([kind, count])).toBe(said);
});
