import * as fc from "fast-check";
import { objectOf } from "../support/arbitraries.ts";

/** Documents over so few keys and values that a random path often matches. */
export function smallDocuments(keys = ["a", "b", "c", "1", "x/~"], leaves = [0, 1, 2, "a", "c", null, true, false]) {
  const leaf = fc.constantFrom(...leaves);
  const container = (inner) =>
    fc.oneof(
      fc.array(inner, { maxLength: 4 }),
      fc.array(fc.tuple(fc.constantFrom(...keys), inner), { maxLength: 6 }).map(objectOf),
    );
  const level = (inner) => fc.oneof(leaf, { weight: 3, arbitrary: container(inner) });
  return container(level(level(level(leaf))));
}

const COMMON = [".*", ".*", "..*", ".a", ".b", "..a", "..b", "[0]", "[1]", "..[0]", "['a','b']", "[2,0,2]"];
const RARE = [
  ...["[-1]", "[1:]", "[:2]", "[1::2]", "[::-1]", "[-2:]", "[(@.length-1)]", "^", ".*^", "[*,0]"],
  ...["[?@.a]", "[?!@.a]", "[?@.a == 1]", "..[?@.a == 1]", "..[?@ == 1]", "[?@ != 1]", "[?@[0]]", "[?@..b]"],
  ...["[?length(@) > 1]", "[?count(@.*) == 2]", "[?@ == $.a]", "[?@.a == @.b]", "..[?match(@, '[ac]')]", "[?@]"],
  ...["[?(@.a)]", "..[?(@.a === 1)]", "[?(@.length > 1)]", "..[?(@ > 0)]", "[?(@ == 'a')]", "[?(@.a !== 1)]"],
  ...["[?(@property !== 'a')]", "..[?(@property === 1)]", "[?(@parentProperty === 'a')]", "[?(@parent.a)]"],
  ...["[?(@root.b)]", "[?(typeof @ === 'object')]", "[?(@.includes(1))]", "..[?(@path.endsWith('[1]'))]", "[?(@)]"],
];

/** Paths that use every kind of step. */
export const paths = fc
  .tuple(
    fc.array(fc.oneof(fc.constantFrom(...COMMON), fc.constantFrom(...RARE)), { minLength: 1, maxLength: 3 }),
    fc.oneof({ weight: 9, arbitrary: fc.constant("") }, fc.constantFrom("@number()", "@array()", "@object()", "~")),
  )
  .map(([steps, ending]) => `$${steps.join("")}${ending}`);
