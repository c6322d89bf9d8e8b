import { createRemoveRule, createRenameRule, createReplaceRule, type Rule, runTransformer } from "tamis/remap";
import { type Figure, race, ratio } from "./figure.ts";
import { records } from "./records.ts";

const COUNT = 20_000;
/** Ten times the work may take half as long again as in proportion, for the garbage collector's sake. */
const TENFOLD = 15;

const FOUR_RULES = [
  createRemoveRule("$.orders[*].trace"),
  createRenameRule("$.orders[*].client", "origin"),
  createReplaceRule("$.orders[?(@.status === 'failed')].user.login", "hidden"),
  createRemoveRule("$..price"),
];
const REMOVE_HALF = [createRemoveRule("$.orders[?(@.id % 2 === 0)]")];

function transforming(document: unknown, rules: Rule[]): () => void {
  return () => {
    const { errors, warnings } = runTransformer(document, rules);
    const [problem] = [...errors, ...warnings];
    if (problem) throw new Error(`The benchmark's rules no longer fit its records: ${problem}`);
  };
}

/** Times `runTransformer`: its copy of the input, the rules, the patch and the diagnostics. */
export async function run(): Promise<Figure[]> {
  const small = { orders: records("nested", COUNT) };
  const [copy, four, half] = await race(
    [() => structuredClone(small), transforming(small, FOUR_RULES), transforming(small, REMOVE_HALF)],
    15,
  );
  const large = { orders: records("nested", COUNT * 10) };
  const [fourLarge, halfLarge] = await race([transforming(large, FOUR_RULES), transforming(large, REMOVE_HALF)], 3);
  return [
    ratio("Four rules on 20,000 records, against structuredClone", four, copy, 2),
    ratio("Four rules on ten times the records", fourLarge, four, TENFOLD),
    ratio("Removing half of an array ten times as long", halfLarge, half, TENFOLD),
  ];
}
