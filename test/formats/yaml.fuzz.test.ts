import * as fc from "fast-check";
import { expect, it } from "vitest";
import { writeJson } from "../../src/formats/json/write.ts";
import { readYaml } from "../../src/formats/yaml.ts";
import { TamisError } from "../../src/value/errors.ts";
import { damaged, runs } from "../support/arbitraries.ts";

const SAMPLES = [
  "%YAML 1.2\n---\nbase: &b\n  n: -1.5e3\n  l: [0x1F, {k: qq}, 'qq', a: qq]\nuse:\n  <<: *b\n? [qq]\n: !!int 7\n",
  '- |+\n  qq\n- >-\n  qq\n- "qq\\n"\n- !qq qq # qq\n...\n---\n- - qq\n',
];
const PIECES = [..."[]{}:,-?&*!|>%@\"'\\#\n\r\t .0\ufeff", ": ", "- ", "---", "<<", "*b", "!!"];

it("gives JSON, or an error of ours that quotes nothing, for any damaged text", async () => {
  await fc.assert(
    fc.property(damaged(fc.constantFrom(...SAMPLES), PIECES), (text) => {
      try {
        JSON.parse(writeJson(readYaml(text, { warn() {} })));
      } catch (error) {
        if (!(error instanceof TamisError)) throw error;
        expect(error.message).not.toContain("qq");
      }
    }),
    runs(1500),
  );
});
