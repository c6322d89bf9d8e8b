import { ruleStages } from "../../src/rules/stages.ts";
import { gather } from "../../src/value/sink.ts";
import { clone } from "../../src/value/value.ts";
import { feedInBatches } from "../support/batches.ts";

/** Runs rules on a copy of a document: whole or, with a seed, in random batches. */
export function run(input, rules, seed?) {
  const patches = rules.map(() => []);
  let document: unknown;
  const end = gather("The test", (value) => {
    document = value;
  });
  const stages = ruleStages(rules, end, { patchFor: (index) => (operation) => patches[index].push(operation) });
  if (seed === undefined) stages.sink.whole(clone(input));
  else feedInBatches(input, stages.sink, seed);
  const outcomes = stages.finish();
  const errors = outcomes.flatMap((outcome) => outcome.errors);
  return { document, patch: patches.flat(), outcomes, errors, warnings: outcomes.flatMap((each) => each.warnings) };
}
