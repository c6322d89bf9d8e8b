// biome-ignore-all lint/suspicious/noTemplateCurlyInString: dense has templates of its own
import { describe, expect, it } from "vitest";
import { decodeDense, looksDense } from "../../../src/formats/dense/decode.ts";
import { decodeDenseReply } from "../../../src/formats/dense/reply.ts";
import { writeJson } from "../../../src/formats/json/write.ts";
import { TamisError } from "../../../src/value/errors.ts";

function failure(text) {
  try {
    decodeDense(text);
  } catch (error) {
    expect(error).toBeInstanceOf(TamisError);
    return error;
  }
  throw new Error("The text was accepted.");
}

describe("version 1, which every later release must read", () => {
  it.each([
    [
      '{a:two words,"b:c":"1",2:-0,1:12345678901234567890}',
      '{"a":"two words","b:c":"1","2":-0,"1":12345678901234567890}',
    ],
    ["{__proto__:{}\nb:[true,null,True,007]}", '{"__proto__":{},"b":[true,null,"True","007"]}'],
    ['{\n  "a": [\n    1,\n    "x"\n  ]\n}\n', '{"a":[1,"x"]}'],
    ["\ufeff\n# any wording\n!dense 1\n# at all\n7", "7"],
    ["@s(a,b)\n[s(1,-),s(a=null,b=x)]", '[{"a":1},{"a":null,"b":"x"}]'],
    ["@s(b,a)={a,k:1,n:[{b}]}\ns(1,2)", '{"a":2,"k":1,"n":[{"b":1}]}'],
    ["@s()={a?,b?:2}\n[s(),s(a=1,b=-),s(b=null)]", '[{"b":2},{"a":1},{"b":null}]'],
    ["@s(p)={u?:`/x/${p}{/y}`}\n$1=q\n[s(5),s($1),s(-,u=0)]", '[{"u":"/x/5{/y}"},{"u":"/x/q{/y}"},{"u":0}]'],
    ["@s(a)\n[3 s:\n1\n=stray\n[2:\n s(2)\n {}\n]\n]", '[{"a":1},"stray",{"a":[{"a":2},{}]}]'],
    ["@s(a)={a,k:$2}\n$1=[$2]\n$2=x\n[$1,s(1)]", '[["x"],{"a":1,"k":"x"}]'],
  ])("reads %j", (text, json) => expect(writeJson(decodeDense(text))).toBe(json));
});

describe("version 2, which every later release must read", () => {
  it.each([
    ['@u(a,b)="x\\n${a}/${b}"\n[u(1,y),u("","007")]', '["x\\n1/y","x\\n/007"]'],
    ['@u(a)="x/${a}"\n@s(a)={a,b:`${a}.png`,c:${a}}\ns(u(1))', '{"a":"x/1","b":"x/1.png","c":"x/1"}'],
    ["@s(a,b)={x:{id:${a}},y:[${b}]}\n[s([1],2),s(-,{})]", '[{"x":{"id":[1]},"y":[2]},{"x":{},"y":[{}]}]'],
    ["@s(a)={a,b?:${a}}\n[s(1),s(1,b=2),s(-)]", '[{"a":1,"b":1},{"a":1,"b":2},{}]'],
    ["@s={a{x,y},b{c{x}}}\ns(1,2,3)", '{"a":{"x":1,"y":2},"b":{"c":{"x":3}}}'],
    ["@s={a,b:{a},c:3,d?}\n[s(1,2),s(-,a=2,d=4)]", '[{"a":1,"b":{"a":2},"c":3},{"b":{"a":2},"c":3,"d":4}]'],
    ['@s(a)\n{3 s:\nx:1\n=y:[]\n"a:b":2\n}', '{"x":{"a":1},"y":[],"a:b":{"a":2}}'],
    ["@s()={k:${key},u:`/${key_end}`}\n{7:s(),a/07:s()}", '{"7":{"k":7,"u":"/7"},"a/07":{"k":"a/07","u":"/07"}}'],
    ["@s(key)={u:`/${key}`}\n{a:s(b)}", '{"a":{"u":"/b"}}'],
  ])("reads %j", (text, json) => expect(writeJson(decodeDense(`!dense 2\n${text}`))).toBe(json));
});

describe("version 3", () => {
  it.each([
    ["@s(a,b)\n[3 s:\nx,[1]\n^,b=^\ny, ^ \n]", '[{"a":"x","b":[1]},{"a":"x","b":[1]},{"a":"y","b":[1]}]'],
    ["@s(a)\n$1=x\n{3 s:\np:$1\n=q:^\nr:^\n}", '{"p":{"a":"x"},"q":"^","r":{"a":"x"}}'],
    ['@s(a,b)\n[3 s:\n-,"^"\n^,^2\n1,s(^,^)\n]', '[{"b":"^"},{"b":"^2"},{"a":1,"b":{"a":"^","b":"^"}}]'],
    ['[2×(0),3×,1×("a,b"),2×(null)]', '[0,0,"3×","a,b",null,null]'],
  ])("reads %j", (text, json) => expect(writeJson(decodeDense(`!dense 3\n${text}`))).toBe(json));

  it.each(["", "!dense 2\n"])("leaves ^ a string after the header %j", (header) => {
    expect(decodeDense(`${header}@s(a)\n[2 s:\nx\n^\n]`)).toEqual([{ a: "x" }, { a: "^" }]);
  });

  const doubled = (inner) => `[2 s:\n${inner}\n^\n]`;
  it.each([
    ["^ in the first row", "@s(a)\n[1 s:\n^\n]", /no value above/],
    ["a repeated array", "[2×([1])]", /Only a string, number/],
    ["a huge count", "[99999999999×(0)]", /expands past the limit/],
    ["tables that double at each level", `@s(a)\n${Array.from({ length: 40 }).reduce(doubled, "x")}`, /expands past/],
    ["a long value in many rows", `@s(a)\n$1=${"x".repeat(1e6)}\n[301 s:\n$1\n${"^\n".repeat(300)}]`, /expands past/],
  ])("refuses %s", (_, text, message) => expect(failure(`!dense 3\n${text}`).message).toMatch(message));
});

describe("a spaced text", () => {
  it.each([
    ['{a:1 "b c":"d e" f:[x  y,z\t2×(0) []]}', '{"a":1,"b c":"d e","f":["x","y","z",0,0,[]]}'],
    ["@s(a b)\n[3 s:\n x [1] \n^ b=^\n- s(-1 -)\n]", '[{"a":"x","b":[1]},{"a":"x","b":[1]},{"b":{"a":-1}}]'],
    ["@s={a b{c d} e? f?:1 g:2}\ns(1 2 3 f=4)", '{"a":1,"b":{"c":2,"d":3},"f":4,"g":2}'],
    ["@s(a)={a t:`x ${a} y` u:${a}}\n{1 s:\nk:7\n}", '{"k":{"a":7,"t":"x 7 y","u":7}}'],
  ])("reads %j", (text, json) => expect(writeJson(decodeDense(`!dense 3 spaced\n${text}`))).toBe(json));

  it.each([
    ["!dense 3 spaced\n@s(a b)\n[1 s:\n1 Ada Lovelace\n]", /3 values.*holds a space in quotes/],
    ["!dense 3 spaced\n{name:Ada Lovelace}", /a colon after the key/],
    ['!dense 3 spaced\n["a""b"]', /Expected a space/],
    ["!dense 2 spaced\n[a b]", /a new line/],
  ])("%j is refused", (text, message) => expect(failure(text).message).toMatch(message));

  it.each(["", "!dense 2\n", "!dense 3\n"])("has to be announced, so %j keeps a string whole", (header) => {
    expect(decodeDense(`${header}{a:1 b:2}`)).toEqual({ a: "1 b:2" });
  });

  it.each(["{a:1 b:2}", "# Dense JSON. 3×(a) is a,a,a.\n@s(id name)\n[1 s:\n1 Ada\n]"])(
    "is refused in a reply that doesn't announce it: %j",
    (text) => expect(() => decodeDenseReply(text)).toThrow(/!dense 3 spaced/),
  );

  it.each(["{tags:[Ada Lovelace]}", "{a:see http://x,b:2}", "!dense 2\n{a:1 b:2}", "!dense 3 spaced\n{a:1 b:2}"])(
    "is not suspected in the reply %j",
    (text) => expect(decodeDenseReply(text)).toEqual(decodeDense(text)),
  );
});

it("gives each use of a shared value or a constant its own copy", () => {
  const [first, second, third, fourth] = decodeDense("@s()={k:[]}\n$1={k:[]}\n[$1,$1,s(),s()]");
  first.k.push(1);
  third.k.push(1);
  expect([second, fourth]).toEqual([{ k: [] }, { k: [] }]);
});

describe("a faulty text", () => {
  it.each([
    ["", 1, /ends where a value/],
    ["# legend\n!dense 4\n???", 2, /version 4.*Update tamis/],
    ["@s(a)\n{3 s:\nx:1\ny:2\n}", 2, /has 2 members/],
    ["@s(a)\n{2 s:\nx:1\nx:2\n}", 4, /already in the object/],
    ["@s()={a:${key}}\n[s()]", 2, /stands under none/],
    ["@s(a)={b:[${a}]}\ns(-)", 2, /can't be absent/],
    ["@s(a)={a,b:${a}}\ns([1])", 2, /two places/],
    ['@u(a,b)="x${a}"\n1', 1, /would be lost/],
    ["@s(a)\n[3 s:\n1\n2\n]", 2, /has 2 items/],
    ["[999999999999:\n1\n]", 1, /has 1 items/],
    ["@s(a,b)\n[2 s:\n1,2\n3\n]", 4, /1 values, but its shape has 2/],
    ["@s(a,b)\r\n[2 s:\r\n1,2\r\n3,4,5\r\n]", 4, /3 values, but its shape has 2/],
    ["@s(a,b)\n[2 s:\n1,2\n3,4\n", 4, /cut off/],
    ['{a:1\nb:"x', 2, /dense text ends where a closing quote/],
    ["# Dense JSON.\n@s(name)={na", 2, /cut off/],
    ["!dense 2\n@s(a)={u:`/users/", 2, /cut off/],
    ["@s(a,b)\ns(b=1,a=2)", 2, /no field of this name here/],
    ["@s()={a?}\ns(a=1,a=2)", 2, /no field of this name here/],
    ["[\nt(1)]", 2, /No shape/],
    ["@s()={a:s()}\ns()", 1, /No shape/],
    ["@s(a)\n@s(b)\n1", 2, /already declared/],
    ["@s(a,a)\n1", 1, /already has this field/],
    ["@s(a,b)={a}\n1", 1, /would be lost/],
    ["@s(a)={a,b}\n1", 1, /either in the parentheses/],
    ["@s(a)={a,u:`${b}`}\n1", 1, /template may only use/],
    ["@s(a)={u:`${a}`}\n\ns(null)", 3, /neither text nor a number/],
    ["{a:1\na:2}", 2, /already in the object/],
    ["[-]", 1, /can be absent/],
    ["$1=a\n[$1,\n$2]", 3, /not defined/],
    ["$1=a\n$1=b\n[$1]", 2, /already defined/],
    ["$1=[$2]\n$2=[$1]\n[$1]", 1, /cyclic/],
    ["$1=$1\n0", 1, /cyclic/],
    ["@s()={a:$1}\n$1=s()\n[$1]", 2, /cyclic/],
    ["$1=[$2]\n$2=[$3]\n$3=x\n[$1]", 4, /more than two references/],
    ['{a:\n"b}', 1, /Expected a value/],
    ['\n"a\\x"', 2, /escape/],
    ["{}\n{}", 2, /the end of the text/],
  ])("%j is refused at line %i", (text, line, message) => {
    expect(failure(text)).toMatchObject({ code: "input", line, message: expect.stringMatching(message) });
    expect(failure(text).excerpt).toBeDefined();
  });

  it("is quoted by the excerpt alone", () => {
    const { message, excerpt } = failure("{note:hunter2(x)}");
    expect(message).not.toContain("hunter2");
    expect(excerpt).toEqual({ text: "{note:hunter2(x)}", caret: 6 });
  });
});

describe("the limits", () => {
  const times = (count, text) => Array(count).fill(text).join();
  const deep = (depth, core) => "[".repeat(depth) + core + "]".repeat(depth);
  const chain = Array.from({ length: 5000 }, (_, n) => `@s${n + 1}()={a:s${n}()}`).join("\n");

  it.each([
    ["references", `$1=[${times(2000, "[]")}]\n$2=[${times(2000, "$1")}]\n[${times(2000, "$2")}]`, /256 MB/],
    ["constants", `@s()={a:${"x".repeat(1e6)}}\n[${times(300, "s()")}]`, /256 MB/],
    ["templates", `@s(a)={u:\`${"${a}".repeat(1000)}\`}\ns(${"x".repeat(1e6)})`, /256 MB/],
    ["copies", `@s(a)={b:[${times(1000, "${a}")}]}\ns(${"x".repeat(1e6)})`, /256 MB/],
    ["brackets", "[".repeat(100_000), /1,000 levels/],
    ["records", `@s(a)\n${"s(".repeat(100_000)}`, /1,000 levels/],
    ["nesting through references", `$1=${deep(600, "")}\n${deep(600, "$1")}`, /1,000 levels/],
    ["shapes within shapes", `@s0()\n${chain}\ns5000()`, /1,000 levels/],
  ])("stop %s", (_, text, message) => {
    expect(failure(text)).toMatchObject({ code: "limit", message: expect.stringMatching(message) });
  });
});

it.each([
  ["# Dense JSON.\n{}", true],
  ["\ufeff\r\n# Dense JSON. Other words.", true],
  ["!dense 2\n", true],
  ["# Dense forests", false],
  ['{"a":1}', false],
])("tells whether %j looks dense", (text, expected) => expect(looksDense(text)).toBe(expected));
