import { describe, expect, it } from "vitest";
import { compile, query } from "../../src/entries/jsonpath.ts";

function errorOf(path, options?) {
  try {
    compile(path, options);
  } catch (error) {
    return error;
  }
  throw new Error(`${path} was accepted`);
}

describe("a path that can't be read", () => {
  it.each([
    ["$.a[?(@.x ==", 13, "the path ends"],
    ["", 1, "expected a name"],
    ["$.", 3, "expected a name"],
    ["$..", 4, "expected a name"],
    ["$.a[", 5, "the path ends"],
    ["$.a[]", 5, 'found "]"'],
    ["$.a[0", 6, 'expected "]"'],
    ["$.a]", 4, "Quote a key"],
    ["$.user*", 7, "Quote a key"],
    ["$.a.length()", 11, "Quote a key"],
    ["$.a == 1", 5, 'found "="'],
    ["$.a[@.b]", 5, "expected a name"],
    ["$.a,$.b", 5, "a second path"],
    ["/a/0", 1, "JSON Pointer"],
    ["$['a", 3, "never closed"],
    ["$['C:\\dir']", 6, "unknown escape"],
    ["$[1:2:3:4]", 8, 'expected "]"'],
    ["$[?(@.a = 1)]", 9, 'expected ")"'],
    ["$[?(@.a == open)]", 12, "Put text in quotes"],
    ["$[?(@.a === $.b)]", 13, "Write @root"],
    ["$[?(@propery === 1)]", 5, '"@property"'],
    ["$[?@.a === 1]", 8, "[?(…)]"],
    ["$[?(@.a.startWith('x'))]", 9, '"startsWith"'],
    ["$[?(@.a.constructor('x')())]", 9, "not supported"],
    ["$[?(@.a.match(/(/))]", 17, "not valid"],
    ["$[?(@.a.match(@.b))]", 19, "takes a /pattern/"],
    ["$[?(lenght(@) > 1)]", 5, '"length"'],
    ["$[?lenght(@) > 1]", 4, '"length"'],
    ["$[?match(@, '\\\\d')]", 4, "I-Regexp"],
    ["$[?@.* == 1]", 4, "can select several"],
    ["$.*@numbr()", 4, '"number"'],
    ["$.*~.a", 5, "the end"],
  ])("%s is refused at column %i", (path, column, words) => {
    const error = errorOf(path);
    expect(error).toMatchObject({
      name: "TamisError",
      code: "path",
      column,
      excerpt: { text: path, caret: column - 1 },
    });
    expect(error.message).toContain(path);
    expect(error.message).toContain(words);
  });

  it.each(["a", "$.a-b", "$.0", "$[a]", "$.a^", "$.a~", "$[?(@.a === 1)]", "$[(@.length-1)]"])(
    "%s is refused under rfc9535 alone",
    (path) => {
      expect(compile(path).source).toBe(path);
      expect(errorOf(path, { dialect: "rfc9535" }).code).toBe("path");
    },
  );

  it("has a short message without control characters", () => {
    const { message } = errorOf(`$\u001b[2J${".a".repeat(50_000)}[`);
    expect(message.length).toBeLessThan(400);
    expect(message).not.toContain("\u001b");
  });

  it("names a wrong option or a path that is no string", () => {
    expect(errorOf("$", { dialect: "rfc9353" }).message).toContain('"rfc9535"');
    expect(errorOf("$", { dialct: "rfc9535" }).message).toContain('"dialect"');
    expect(errorOf(5).code).toBe("path");
  });
});

describe("the limits of a path", () => {
  const N = 20_000;

  it.each([
    ["parentheses", `$[?${"(".repeat(N)}@${")".repeat(N)}]`],
    ["filters", `$${"[?@".repeat(N)}${"]".repeat(N)}`],
    ["filters in parentheses", `$${"[?(@".repeat(N)}${")]".repeat(N)}`],
    ["functions", `$[?${"length(".repeat(N)}@${")".repeat(N)} == 1]`],
    ["negations", `$[?(${"!".repeat(N)}@)]`],
    ["sums", `$[?(@${" + 1".repeat(N)})]`],
  ])("refuses deeply nested %s", (_name, path) => {
    expect(errorOf(path).message).toContain("limit of 100 levels");
  });

  it("takes a long list of alternatives", () => {
    const tests = Array.from({ length: N }, (_, id) => `@ == ${id}`).join(" || ");
    expect(query([N - 1, N], `$[?(${tests})]`)).toHaveLength(1);
    expect(query([N - 1, N], `$[?${tests}]`)).toHaveLength(1);
  });

  it("descends 1,000 levels, and refuses a deeper or circular value", () => {
    const nest = (levels) => JSON.parse(`${"[".repeat(levels)}7${"]".repeat(levels)}`);
    expect(query(nest(1000), "$..[?@ == 7]")[0].pointer).toBe("/0".repeat(1000));
    expect(() => query(nest(1001), "$")).toThrow("1,000");
    const circular = { self: {} };
    circular.self = circular;
    expect(() => query(circular, "$..a")).toThrow("circular");
  });

  it("refuses results that multiply past the limit", () => {
    const nested = JSON.parse(`${"[".repeat(12)}${"]".repeat(12)}`);
    expect(() => query(nested, `$${`[${Array(200).fill(0)}]`.repeat(10)}`)).toThrow("5,000,000");
  });
});
