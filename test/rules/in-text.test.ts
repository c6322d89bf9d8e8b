import { describe, expect, it } from "vitest";
import { prepare } from "../../src/pipeline/prepare.ts";
import { createProtector } from "../../src/protect/protector.ts";
import { conversation, text, textsOf } from "../mcp/conversation.ts";
import { CARRIERS } from "../protect/wrappings.ts";

const byRule = async (body, key = "salary") =>
  (await prepare(body, { from: "text", rules: [{ op: "mask", matcher: `$..['${key}']` }] })).text;
const byKey = createProtector({ detect: [], keys: { pay: "salary" } });

describe("a rule and the option keys", () => {
  it.each([
    '<entry key="salary">@</entry> <entry key="grade">B7</entry>',
    '<field name="salary" value="@"/>',
    '<input name="salary" value="@">\n<p>Team</p>',
    "staff.setSalary(@);",
    'map.put("salary", @);',
    "-[ RECORD 1 ]-\nsalary | @\ndept   | ops",
    "<salary>@</salary>",
    "pay --salary @ --grade B7",
    'staff.setSalary("@");',
    "SALARY=@\nGRADE=B7",
    "Salary (EUR): @",
    "- name: salary\n  value: @\n- name: grade\n  value: B7",
    "salary:\n  @\ngrade: B7",
    "grade,salary\nB7,@",
    "| Grade | Salary |\n| --- | --- |\n| B7 | @ |",
    "CREATE TABLE s (grade text, salary int);\nINSERT INTO s VALUES ('B7', @);",
  ])("hide the same in %j, however it is carried", async (template) => {
    for (const carry of Object.values(CARRIERS)) {
      const [body, expected] = ["4321", "***"].map((value) => carry(template.replace("@", value)));
      expect([await byRule(body), byKey.protect(body)]).toEqual([expected, expected]);
    }
  });
});

it.each([
  ["code", "<code>@</code>"],
  ["@type", "@type: @"],
  ["q1", "q1:@"],
  ["pay (EUR)", 'id,pay (EUR)\n1,@\n"pay (EUR)": @'],
  ["salary", "{salary:@}"],
  ["salary", 'note,salary\n5" disk,@\nb,@\n7" disk,@'],
  ["firstName", "run --first-name @"],
])("a rule finds the key %j in %j", async (key, template) => {
  const [body, expected] = ["x4321", "***"].map((value) => template.replace(/@(?!type)/g, value));
  expect(await byRule(body, key)).toBe(expected);
});

it("a rule leaves a longer key", async () => {
  expect(await byRule("user_id=7 id=8", "id")).toBe("user_id=7 id=***");
});

describe("with protection on", () => {
  const rules = [{ op: "remove", matcher: "$..salary" }];
  const document = { salary: 1, body: '{"staff":[{"salary":"4321"}]}', log: ["paid salary=4321 ok=true"], n: 2 };

  it("rules reach into strings as they do in a conversation", async () => {
    const result = await conversation({ rules, to: "json-compact" }).call({ content: [text(document)] });
    const prepared = await prepare(document, { rules, protector: createProtector(), to: "json-compact" });
    expect(JSON.parse(prepared.text)).toEqual({
      body: '{"staff":[{"salary":"***"}]}',
      log: ["paid salary=*** ok=true"],
      n: 2,
    });
    expect(textsOf(result)).toEqual([prepared.text]);
    expect(prepared.report.rules[0].matchCount).toBe(3);
  });

  it("a match in a string is no cause for a warning", async () => {
    const { report } = await prepare({ log: "salary=1" }, { rules, protector: createProtector() });
    expect(report.rules[0]).toMatchObject({ matchCount: 1, warnings: [] });
  });
});

it("without protection, rules leave a document's strings as they are", async () => {
  const options = { rules: [{ op: "remove", matcher: "$..salary" }], to: "json-compact" };
  expect((await prepare({ salary: 1, log: "salary=2" }, options)).text).toBe('{"log":"salary=2"}');
});
