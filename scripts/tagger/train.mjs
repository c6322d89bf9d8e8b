// Trains the name tagger, and writes src/protect/tagger/weights.ts. The same corpora always give the same weights.
//   node scripts/tagger/train.mjs <the folder of corpora>
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { ownTexts, trainingCorpora } from "./corpora.mjs";
import { impersonalFiles } from "./impersonal.mjs";
import { SETTINGS, train } from "./training.mjs";

const [folder] = process.argv.slice(2);
if (folder === undefined) throw new Error("Name the folder of corpora. docs/tagger.md says what it holds.");
const sources = { ...trainingCorpora(folder), own: ownTexts() };
const weights = train(sources, impersonalFiles(folder, "train"), SETTINGS, (pass, runs) =>
  console.error(`Pass ${pass} of ${SETTINGS.passes}: ${runs} runs.`),
);
writeFileSync(
  join(import.meta.dirname, "../../src/protect/tagger/weights.ts"),
  `// Written by scripts/tagger/train.mjs. It holds numbers and hashes, and no text. NOTICE.md credits the corpora.
import type { Weights } from "./network.ts";

// biome-ignore format: a script writes this.
export const WEIGHTS: Weights = ${JSON.stringify(weights, undefined, 2)};
`,
);
