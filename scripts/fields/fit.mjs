// Fits the weights of fields, and writes src/budget/fields/weights.ts. The same lists always give the same weights.
//   npx tsx scripts/fields/fit.mjs <the folder of lists>
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { exampleOf, fitWeights, SETTINGS } from "./fitting.mjs";
import { listsOf } from "./lists.mjs";
import { writtenLists } from "./made-up.mjs";

const lists = [...listsOf(process.argv[2], "fit"), ...writtenLists()];
const weights = fitWeights(lists.map(exampleOf), SETTINGS);
writeFileSync(
  join(import.meta.dirname, "../../src/budget/fields/weights.ts"),
  `// Written by scripts/fields/fit.mjs from model-labelled lists. features.ts says what each name means.
import type { Weights } from "./features.ts";

// biome-ignore format: a script writes this.
export const WEIGHTS: { own: Weights; rival: Weights } = ${JSON.stringify(weights, undefined, 2)};
`,
);
