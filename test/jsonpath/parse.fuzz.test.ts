import * as fc from "fast-check";
import { expect, it } from "vitest";
import { compile } from "../../src/entries/jsonpath.ts";
import { TamisError } from "../../src/value/errors.ts";
import { damaged, documents, runs } from "../support/arbitraries.ts";
import { paths } from "./paths.ts";

const PIECES = [
  ..."$@.[]()?*,:'\"\\/^~!<>=&|+-% 01e`\n\ud800",
  ...["..", "&&", "||", "===", "typeof ", "@root", "length(", ".match(/a/)", ".split(", "1e999", "\\u", "null", "{2}"],
];

it("gives matches, or a path error with its place, for any damaged path", async () => {
  const dialect = fc.constantFrom("default", "default", "rfc9535");
  const seen = { read: 0, refused: 0 };
  await fc.assert(
    fc.property(damaged(paths, PIECES), dialect, documents(), (path, dialect, document) => {
      let compiled: ReturnType<typeof compile>;
      try {
        compiled = compile(path, { dialect });
      } catch (error) {
        seen.refused++;
        expect(error).toBeInstanceOf(TamisError);
        expect(error.code).toBe("path");
        expect(error.column).toBeGreaterThanOrEqual(1);
        expect(error.column).toBeLessThanOrEqual(path.length + 1);
        return;
      }
      seen.read++;
      for (const match of compiled.query(document)) expect(match.value).not.toBeUndefined();
    }),
    runs(2000),
  );
  expect(Math.min(seen.read, seen.refused)).toBeGreaterThan(100);
});
