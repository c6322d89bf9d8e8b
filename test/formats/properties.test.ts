import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as fc from "fast-check";
import { expect, it, onTestFinished } from "vitest";
import { parseJson } from "../../src/formats/json/parser.ts";
import { writeProperties } from "../../src/formats/properties.ts";
import { objectOf, runs, trickyString } from "../support/arbitraries.ts";

it.each([
  ['{"a":"x","o":{"n":null,"p":{"q":true}}}', {}, "a=x\no.n=null\no.p.q=true"],
  ['{"a":[1,"x",null,{"c":2},[3]]}', {}, 'a=1,x,null,{"c":2},[3]'],
  ['{"o":{"a":[1,{"c":2}]}}', { expandArrays: true }, 'o.a.0=1\no.a.1={"c":2}'],
  ['{"o":{"a":[1]},"b":2}', { flat: true, lineEnd: "\r\n" }, 'o={"a":[1]}\r\nb=2'],
  ['{"a":[],"o":{}}', { expandArrays: true }, "a=\no={}"],
  ['[{"id":12345678901234567890,"2":-0}]', {}, "0.id=12345678901234567890\n0.2=-0"],
  ['"text"', {}, "=text"],
  ['{"#a b=c:d":" é\\\\\\nadmin=1"}', {}, "\\#a\\ b\\=c\\:d=\\ é\\\\\\nadmin=1"],
])("writes %s with %j", (json, options, text) => expect(writeProperties(parseJson(json), options)).toBe(text));

it("refuses to let one value override another", () => {
  expect(() => writeProperties({ a: { b: 1 }, "a.b": 2 })).toThrow(/same property key/);
});

it("writes 1,000 levels", () => {
  expect(writeProperties(parseJson(`${'{"a":'.repeat(1000)}1${"}".repeat(1000)}`))).toBe(`${"a.".repeat(999)}a=1`);
});

const JAVA = `class Load {
  static String units(Object text) { return java.util.Arrays.toString(text.toString().chars().toArray()); }
  public static void main(String[] args) throws Exception {
    var properties = new java.util.Properties();
    properties.load(new java.io.InputStreamReader(System.in, "UTF-8"));
    properties.forEach((key, value) -> System.out.println("[" + units(key) + "," + units(value) + "]"));
  }
}`;

it.skipIf(spawnSync("javac", ["-version"]).status !== 0)("is read back by Java", { timeout: 60_000 }, async () => {
  const text = fc
    .tuple(fc.constantFrom("", "!", "=", "\f", "\ud800", "\\u"), trickyString)
    .map((parts) => parts.join(""));
  const object = objectOf(await fc.sample(fc.tuple(text, text), runs(500)));
  const folder = mkdtempSync(join(tmpdir(), "tamis-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "Load.java"), JAVA);
  const output = execFileSync("java", [join(folder, "Load.java")], {
    input: writeProperties(object),
    encoding: "utf8",
  });
  const lines = output.trim().split("\n");
  const entries = lines.map((line) => JSON.parse(line).map((units) => String.fromCharCode(...units)));
  expect(objectOf(entries)).toEqual(object);
});
