import { expect, it } from "vitest";
import { createProtector } from "../../../src/entries/index.ts";

it.each([
  ['job=7 name="Brown, Mary" took 3', 'job=7 name="***" took 3'],
  ["job=7 for: 'Renner, Tobias'\njob=8 for: 'Lee, Ann'", "job=7 for: '***'\njob=8 for: '***'"],
  ['job=7 name="Beans, Baked" at="Paris, France"', 'job=7 name="Beans, Baked" at="Paris, France"'],
])("a label's quoted value is a name with its surname first, or is none, as a whole: %s", (line, expected) => {
  expect(createProtector().protect(line)).toBe(expected);
});
