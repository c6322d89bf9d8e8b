import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { stringify } from "yaml";
import { writeJson } from "../../src/formats/json/write.ts";
import { readYaml } from "../../src/formats/yaml.ts";
import { TamisError } from "../../src/value/errors.ts";
import { documents, plainPrimitive, runs } from "../support/arbitraries.ts";

function read(text) {
  const warnings = [];
  const value = readYaml(text, { warn: (warning) => warnings.push(warning) });
  return { value, json: writeJson(value), warnings };
}

function failure(text) {
  try {
    read(text);
  } catch (error) {
    expect(error).toBeInstanceOf(TamisError);
    return error;
  }
  throw new Error("The text was read.");
}

describe("values", () => {
  it.each([
    [
      "YAML 1.2 words",
      "[NO, yes, on, True, ~, null, '1', 2024-03-04, 1:30]",
      '["NO","yes","on",true,null,null,"1","2024-03-04","1:30"]',
    ],
    [
      "every digit",
      "[12345678901234567890, 0.10000000000000000001, 1e400]",
      "[12345678901234567890,0.10000000000000000001,1e400]",
    ],
    [
      "each form of number",
      "[+1, -0, .5, 1., 1.e2, 0x1F, 0o17, 0xFFFFFFFFFFFFFFFF]",
      "[1,-0,0.5,1,100,31,15,18446744073709551615]",
    ],
    [
      "what is nearly a number",
      "[., e5, 1_000, 0x00112233445566778899]",
      '[".","e5","1_000","0x00112233445566778899"]',
    ],
    ["standard tags", '[!!str 1, !!int "007", ! 2, !!binary aGk=, !!set {a}]', '["1",7,"2","aGk=",{"a":null}]'],
    ["key order", "b: 1\n20: 2\n3: 3\n__proto__: {x: 1}", '{"b":1,"20":2,"3":3,"__proto__":{"x":1}}'],
    ["keys as they were typed", "1.0: a\n1.00: b\ntrue: c\n~: d", '{"1.0":"a","1.00":"b","true":"c","~":"d"}'],
    ["several documents", "a: 1\n---\n- 2\n...\n---\nnull\n", '[{"a":1},[2],null]'],
    ["one document among empty ones", "---\n# none\n---\na: 1\n---\n", '{"a":1}'],
    ["CR line ends", "a: |\r  x\r  y\rb: 1\r", '{"a":"x\\ny\\n","b":1}'],
    ["a Markdown fence", "```yaml\na: 1\n```\n", '{"a":1}'],
    [
      "merge keys",
      "- &a {x: 1, y: 1}\n- &b {y: 2, z: 2}\n- {x: 0, <<: [*a, *b], z: 3}",
      '[{"x":1,"y":1},{"y":2,"z":2},{"x":0,"y":1,"z":3}]',
    ],
    ["versions", "python-version: [3.9, 3.10, 3]\ngo: 1.20", '{"python-version":["3.9","3.10",3],"go":"1.20"}'],
    ["a version that ends in .0", "apiVersion: 2.0\nruby: 3.1", '{"apiVersion":"2.0","ruby":3.1}'],
    ["versions by their parent's name", "dependencies: {left-pad: 1.10}", '{"dependencies":{"left-pad":"1.10"}}'],
    [
      "codes by their name",
      "{commit: 1e10, color: 0xFF, dial_code: +49}",
      '{"commit":"1e10","color":"0xFF","dial_code":"+49"}',
    ],
    ["a version through an alias", "a: &v {version: 1.10}\nb: *v", '{"a":{"version":"1.10"},"b":{"version":"1.10"}}'],
    ["a version that is tagged", "version: !!float 1.10", '{"version":1.1}'],
    ["prices", "{price: 4.50, menu: [2.50, 3.20], cpu: 1.0}", '{"price":4.5,"menu":[2.5,3.2],"cpu":1}'],
    ["powers of ten", "[1e6, 25e-3, 12e+3]", "[1000000,0.025,12000]"],
    ["a quoted merge key", '"<<": 1', '{"<<":1}'],
    ["an anchor that is defined again", "[&a 1, *a, &a [&a 2], *a]", "[1,1,[2],2]"],
    ["an alias as a key", "a: &k name\n*k : 1", '{"a":"name","name":1}'],
  ])("reads %s", (_, text, json) => expect(read(text)).toMatchObject({ json, warnings: [] }));

  it.each([
    ["a repeated key", "a: 1\nb: 2\na: 3", '{"a":3,"b":2}', 3, /repeated/],
    ["infinity, once", "- 1\n- .inf\n- .nan", "[1,null,null]", 2, /Infinity/],
    ["a postcode and a phone number", "[01234, +12025550147]", '["01234","+12025550147"]', 1, /leading zero/],
    ["a short hash", "a: 1\nat: [12345e7, 4e81230]", '{"a":1,"at":["12345e7","4e81230"]}', 2, /hashes/],
    ["a day", "01.02", '"01.02"', 1, /leading zero/],
    [
      "two codes that would merge",
      "- part: 1.1\n- part: 1.10",
      '[{"part":"1.1"},{"part":"1.10"}]',
      2,
      /text in "part"/,
    ],
    ["what may be a code", "a: 1\ntool: 3.10", '{"a":1,"tool":3.1}', 2, /as numbers .* in "tool"/],
    ["a custom tag", "a: 1\nb: !Ref c", '{"a":1,"b":"c"}', 2, /Custom tags/],
    ["a list as a key", "[1, 2]: a", '{"[1, 2]":"a"}', 1, /as a key/],
    ["YAML 1.1", "%YAML 1.1\n---\na: yes", '{"a":"yes"}', 3, /1\.1/],
  ])("warns of %s", (_, text, json, line, message) => {
    expect(read(text)).toMatchObject({ json, warnings: [{ line, message: expect.stringMatching(message) }] });
  });

  it("gives each alias a copy of its own", () => {
    const { value } = read("a: &x {list: [1]}\nb: *x\nc: {<<: *x}");
    value.a.list.push(2);
    value.b.list.push(3);
    expect(value).toEqual({ a: { list: [1, 2] }, b: { list: [1, 3] }, c: { list: [1] } });
  });

  it("reads back whatever the library writes", async () => {
    await fc.assert(
      fc.property(documents(plainPrimitive), (value) => {
        const json = JSON.stringify({ value });
        expect(JSON.parse(read(stringify(JSON.parse(json))).json)).toEqual(JSON.parse(json));
      }),
      runs(300),
    );
  });
});

describe("errors", () => {
  it.each([
    ["a tab", "a:\n\tprivate: 1", 2, /spaces/],
    ["a colon in a value", "a: 1\nb: private: x", 2, /colon/],
    ["an open quote", 'a: 1\nb: "private\n', 2, /closing/],
    ["an open bracket", "a: [private,\n", 1, /\]/],
    ["a bad escape", 'a: "C:\\private"', 1, /escape/],
    ["a bad block header", "a: |private\n  x", 1, /not valid/],
    ["an undeclared tag handle", "a: !private!x 1", 1, /tag/],
    ["an unknown alias", "a: 1\nb: *private", 2, /No anchor/],
    ["an alias of another document", "&private a\n---\n*private", 3, /No anchor/],
    ["a cycle", "a: &private [*private]", 1, /cycle/],
    ["a merge of text", "<<: private", 1, /mapping/],
    ["a value against its tag", "a: !!int private", 1, /tag/],
    ["an HTML page", "<html>private</html>", 1, /HTML/],
  ])("points at %s, and quotes no value", (_, text, line, message) => {
    const error = failure(text);
    expect(error).toMatchObject({ code: "input", line, message: expect.stringMatching(message) });
    expect(error.column).toBeGreaterThan(0);
    expect(error.excerpt.text).toContain("private");
    expect(error.message).not.toContain("private");
  });

  it.each(["", "# nothing\n", "---\n"])("calls %j empty", (text) => expect(failure(text).message).toMatch(/empty/));
});

describe("limits", () => {
  const flow = (depth, inner = "1") => "[".repeat(depth) + inner + "]".repeat(depth);
  const indented = (depth) => Array.from({ length: depth }, (_, level) => `${" ".repeat(level)}a:`).join("\n");

  it.each([
    ["brackets", flow, flow(1000)],
    ["dashes", (depth) => `${"- ".repeat(depth)}1`, flow(1000)],
    ["keys", (depth) => `${indented(depth)} 1\nb: 2`, `${'{"a":'.repeat(1000)}1${"}".repeat(999)},"b":2}`],
  ])("reads 1,000 levels of %s and refuses more", (_, nest, json) => {
    expect(read(nest(1000)).json).toBe(json);
    for (const depth of [1001, 3000]) expect(failure(nest(depth)).message).toMatch(/1,000 levels/);
  });

  it("counts the levels that an alias or the array of documents adds", () => {
    expect(failure(`- &a ${flow(600)}\n- ${flow(400, "*a")}`).message).toMatch(/1,000 levels/);
    expect(failure(`${flow(1000)}\n---\n1`).message).toMatch(/1,000 levels/);
  });

  it("finds an error deep within", () => expect(failure(flow(250, '"\\q"')).column).toBe(252));

  it("refuses aliases that multiply", () => {
    const levels = Array.from({ length: 12 }, (_, n) => `- &a${n + 1} [${`*a${n},`.repeat(9)}]`);
    expect(failure(`- &a0 ha\n${levels.join("\n")}`)).toMatchObject({
      code: "limit",
      message: expect.stringMatching(/aliases/),
    });
  });

  it("allows one anchor thousands of uses", () => {
    expect(read(`- &a {x: 1}\n${"- *a\n".repeat(5000)}`).value).toHaveLength(5001);
  });

  it("refuses a document that would exhaust the memory", () => {
    expect(failure(`a: "${"x".repeat(70_000_000)}"`).message).toMatch(/limit of 2 GB/);
  });

  it("keeps keys within keys short", () => {
    expect(read(`${"{".repeat(60)}a${"}".repeat(60)}`).json.length).toBeLessThan(200);
  });
});
