import * as fc from "fast-check";
import jsonPatch from "fast-json-patch";
import { describe, expect, it } from "vitest";
import { prepare } from "../../src/pipeline/prepare.ts";
import { engineOf } from "../../src/protect/engine.ts";
import { KnownValues } from "../../src/protect/known/known-values.ts";
import { REACH } from "../../src/protect/known/reach.ts";
import { addRestoredValues } from "../../src/protect/known/vault-values.ts";
import { searchIndexes, WordIndex } from "../../src/protect/known/word-index.ts";
import { createProtector } from "../../src/protect/protector.ts";
import { addFindings, scrub } from "../../src/protect/stages.ts";
import { runs } from "../support/arbitraries.ts";
import { KEY, runProtect } from "./samples.ts";

const PW = ["fake", "Zq81x", "!"].join("");
/** A made-up name that no list has, so that only being known can hide it. */
const NAME = "Zorvath Quillfeather";
const noteBeside = (record, note, options = {}) => createProtector(options).protect({ note, ...record }).note;

describe("a value that is found in one place", () => {
  it.each([
    [{ customer_name: NAME }, `${NAME} rang. Zorvath wants a refund.`, "*** rang. *** wants a refund."],
    [{ customer_name: NAME }, "ask QUILLFEATHER or quillfeather's son", "ask *** or ***'s son"],
    [
      { customer_name: NAME },
      "https://example.com/u/zorvath-quillfeather?q=Zorvath%20Quillfeather",
      "https://example.com/u/***?q=***",
    ],
    [
      { customer_name: NAME },
      '{"a":"x\\nZorvath","b":["Zorvath","Quillfeather"]}',
      '{"a":"x\\n***","b":["***","***"]}',
    ],
    [{ customer_name: NAME }, "\u001b[32mZorvath\u001b[0m", "\u001b[32m***\u001b[0m"],
    [{ surname: "Zörvath" }, "zorvath, Z\\u00f6rvath, Zo\u0308rvath", "***, ***, ***"],
    [{ customer_name: NAME }, "ZorvathQuillfeather.pdf", "***.pdf"],
    [{ surname: "Zorvath" }, "das ist Zorvaths Paket", "das ist *** Paket"],
    [{ customer_name: "Zorvath Quill" }, "zorvath, or else Quill, has a quill", "***, or else ***, has a quill"],
    [{ surname: "田中" }, "田中さんから電話", "***さんから電話"],
    [{ first_name: "Will" }, "we will ask Will. Will you? Will rang.", "we will ask ***. Will you? *** rang."],
    [{ street: "12 Zorvath Walk" }, "left at 12 zorvath walk today", "left at *** today"],
    [{ phone: "030 1234567" }, "seen 030-1234567 and 0301234567", "seen *** and ***"],
    [{ phone: "0301234567" }, "0.0301234567 and 10301234567", "0.0301234567 and 10301234567"],
    [{ ssn: "219099999" }, 219099999, "***"],
    [{ password: PW }, `tried ${PW} twice`, "tried *** twice"],
    [{ Authorization: "Bearer zq81xv3k" }, "sent zq81xv3k", "sent ***"],
  ])("as in %j is hidden in %j", (record, note, expected) => expect(noteBeside(record, note)).toEqual(expected));

  it.each([
    [{ customer_name: NAME }, "Zorvathian quillfeathers"],
    [{ surname: "Li" }, "Li 5"],
    [{ surname: "Cook" }, "Cook it well. See the Slow Cook, or the cook."],
    [{ first_name: "May" }, "due May 5, in May"],
    [{ first_name: "Unknown" }, "cause Unknown"],
    [{ password: "password" }, "reset the password"],
    [{ password: "not set" }, "mode not set"],
    [{ contact_name: "Zorvath Support" }, "see api.zorvath.com"],
    [{ cvv: "123" }, "row 123"],
    [{ address: { city: "Boston", zip: "02110" } }, "Boston has 02110"],
    [{ dob: "1980-03-04" }, "1980-03-04"],
  ])("as in %j leaves %j alone", (record, note) => expect(noteBeside(record, note)).toBe(note));

  it("is hidden in keys, but not where it is ignored", () => {
    const protector = createProtector({ mode: "pseudonymize", ignorePaths: ["$.open"], ignoreValues: ["zorvath"] });
    const value = { hours: { [NAME]: 3, Zorvath: 1 }, open: { [NAME]: NAME }, customer_name: NAME };
    expect(protector.protect(value)).toEqual({ ...value, hours: { NAME_1: 3, Zorvath: 1 }, customer_name: "NAME_1" });
  });

  it("is known only as it is written if it was a guess", () => {
    const known = new KnownValues();
    known.add("name", NAME, REACH.guess);
    const scrubbed = () => scrub(createProtector({ detect: [] }), `${NAME}, zorvath`, { known });
    expect(scrubbed()).toBe("***, zorvath");
    known.add("name", NAME);
    expect(scrubbed()).toBe("***, ***");
  });

  it("is restored as it was spelled", () => {
    const protector = createProtector({ mode: "pseudonymize" });
    const value = { file: "cv_zorvath_2.pdf", note: "QUILLFEATHER, Zorvath", customer_name: NAME };
    const hidden = protector.protect(value);
    expect(JSON.stringify(hidden)).not.toMatch(/zorvath|quill/i);
    expect(protector.restore(hidden)).toEqual(value);
  });
});

describe("the scope", () => {
  const records = [{ note: "Zorvath" }, { note: "Zorvath", first_name: "Zorvath" }, { note: "Zorvath" }];
  const notes = (options, seed, protector = createProtector()) =>
    runProtect(protector, records, seed, options).output.map(({ note }) => note);

  it("is the whole input up to its size", () => {
    for (let seed = 0; seed < 20; seed++) expect(notes({}, seed * 7919)).toEqual(["***", "***", "***"]);
  });

  it("is a record and those before it above that size", () => {
    for (let seed = 0; seed < 20; seed++)
      expect(notes({ inputBytes: 2 ** 30 }, seed * 7919)).toEqual(["Zorvath", "***", "***"]);
  });

  it("is one record with keyed pseudonyms, so that shards agree", async () => {
    const record = fc.constantFrom(...records, { Zorvath: 1 }, { Zorvath: 1, first_name: "Zorvath" }, "Zorvath");
    const make = () => createProtector({ mode: "pseudonymize", keyed: true, key: KEY, vault: createProtector().vault });
    const check = (list, seed) => {
      expect(runProtect(make(), list, seed).output).toEqual(list.map((one) => make().protect(one)));
    };
    await fc.assert(fc.property(fc.array(record), fc.option(fc.nat(), { nil: undefined }), check), runs(60));
  });

  it("forgets old values, and not recent ones", () => {
    const known = new KnownValues();
    for (let number = 0; number < 60_000; number++) {
      known.add("id", `X${number}Z77`);
      known.endScope();
    }
    expect(scrub(createProtector(), "X0Z77 X35000Z77 X59999Z77", { known })).toBe("X0Z77 *** ***");
  });

  it("may be shared by several values", () => {
    const protector = createProtector();
    const known = new KnownValues();
    addFindings(protector, { first_name: "Zorvath" }, known);
    expect(runProtect(protector, "ask zorvath", undefined, { known }).output).toBe("ask ***");
    expect(protector.protect("ask zorvath")).toBe("ask zorvath");
  });
});

describe("what the vault holds", () => {
  const vault = {
    format: "tamis-vault",
    version: 1,
    pseudonyms: { NAME_1: NAME, ACCOUNT_4: { json: "55210042" }, NAME_2: "Long" },
    literals: [],
  };
  const reply = "Tell NAME_1 about ACCOUNT_4.";

  it("keeps its pseudonyms in a restored reply", () => {
    const protector = createProtector({ mode: "pseudonymize", vault });
    expect(protector.protect([protector.restore("Tell NAME_1."), 55210042, "ask Zorvath"])).toEqual([
      "Tell NAME_1.",
      "ACCOUNT_4",
      "ask NAME_3",
    ]);
    expect(scrub(protector, protector.restore(reply))).toBe("Tell *** about ***.");
  });

  it("can be left out", () => {
    const protector = createProtector({ mode: "pseudonymize", vault });
    expect(runProtect(protector, "ask zorvath", undefined, { withoutVault: true }).output).toBe("ask zorvath");
  });

  it("is forgotten once it has been taken back", () => {
    const protector = createProtector({ mode: "pseudonymize" });
    protector.protect({ surname: "Zorvath" });
    expect(protector.protect("zorvath")).toBe("NAME_2");
    protector.vault.truncate(0);
    protector.protect({ surname: "Quillfeather" });
    expect(protector.protect(["zorvath", "Quillfeather"])).toEqual(["zorvath", "NAME_1"]);
  });

  it("is hidden even as an ordinary word once it has been restored", () => {
    const protector = createProtector({ mode: "pseudonymize", vault });
    const known = new KnownValues();
    addRestoredValues(known, engineOf(protector).pseudonyms, "find NAME_2");
    expect(runProtect(protector, "Long not found", undefined, { known }).output).toBe("NAME_2 not found");
  });
});

describe("the option values", () => {
  const values = { client: ["Blue Heron Ltd.", "Will", 5521], name: [NAME] };

  it("hides whole words in any case, and the parts of a name that occurs", () => {
    const value = { "blue-heron-ltd": "BLUE HERON LTD. will ask Will", n: [5521, 55210], a: "zorvath", b: NAME };
    expect(createProtector({ mode: "pseudonymize", detect: [], values }).protect(value)).toEqual({
      CLIENT_1: "CLIENT_2 will ask CLIENT_3",
      n: ["CLIENT_4", 55210],
      a: "NAME_1",
      b: "NAME_2",
    });
  });

  it("names the place of a wrong entry, and not the entry", () => {
    expect(() => createProtector({ values: { client: ["a", "--"] } })).toThrow("values.client[1] must be");
    expect(() => createProtector({ values: { client: "a" } })).toThrow("values.client must be a list");
  });
});

describe("the word index", () => {
  it("finds what a search for each value finds", async () => {
    const phrase = (maxLength) =>
      fc.array(fc.constantFrom("ab", "abc", "b", "c7"), { minLength: 1, maxLength }).map((words) => words.join(" "));
    const check = (values, text) => {
      const index = new WordIndex();
      for (const value of values) index.add({ text: value, kind: "k", matching: "anyCase", mode: undefined });
      const spans = searchIndexes([index], text, false);
      const expected = values.flatMap((value) =>
        [...text.matchAll(new RegExp(`\\b(?=${value}\\b)`, "g"))].map(({ index }) => `${index} ${value}`),
      );
      expect(spans.map(({ start, end }) => `${start} ${text.slice(start, end)}`).sort()).toEqual(expected.sort());
    };
    await fc.assert(fc.property(fc.uniqueArray(phrase(4)), phrase(30), check), runs(200));
  });

  it("finds a value of many words", () => {
    const long = Array.from({ length: 40 }, (_, index) => `w${index}`).join("+");
    expect(noteBeside({ password: long }, `(${long}) ${long.slice(0, -4)}`)).toBe(`(***) ${long.slice(0, -4)}`);
  });
});

describe("a rule", () => {
  const run = async (value, rules, options = {}) => {
    const { text, patch } = await prepare(value, { rules, protector: createProtector(options), to: "json-compact" });
    expect(jsonPatch.applyPatch(structuredClone(value), patch).newDocument).toEqual(JSON.parse(text));
    return JSON.parse(text);
  };

  it.each([
    [
      { cvv: 123, qty: 123 },
      { op: "rename", matcher: "$.cvv", target: "c" },
      { c: "***", qty: 123 },
    ],
    [{ surname: "Li", a: {} }, { op: "move", matcher: "$.surname", target: "/a/b" }, { a: { b: "***" } }],
    [{ name: "password", value: "abc" }, { op: "remove", matcher: "$.name" }, { value: "***" }],
    [
      { columns: ["pin", "surname"], rows: [[1234, "Li"]] },
      { op: "keep", matcher: "$.rows" },
      { rows: [["***", "***"]] },
    ],
    [{ surname: "Zorvath", note: "zorvath" }, { op: "remove", matcher: "$.surname" }, { note: "***" }],
    [
      { surname: "Li", a: 1 },
      { op: "replace", matcher: "$.a", value: "$.surname" },
      { surname: "***", a: "***" },
    ],
    [
      { surname: "Li", a: 1 },
      { op: "rename", matcher: "$.a", target: "@.surname" },
      { surname: "***", "***": 1 },
    ],
  ])("takes no clue away from %j", async (value, rule, expected) => expect(await run(value, [rule])).toEqual(expected));

  it("can add a clue", async () => {
    const rule = { op: "rename", matcher: "$.p", target: "password" };
    expect(await run({ log: `tried ${PW}`, p: PW }, [rule])).toEqual({ log: "tried ***", password: "***" });
  });

  it("keeps a renamed secret out of the vault", async () => {
    const protector = createProtector();
    const rules = [
      { op: "rename", matcher: "$.a.password", target: "p" },
      { op: "pseudonymize", matcher: "$.a" },
    ];
    await prepare({ a: { password: PW } }, { rules, protector });
    expect(protector.restore(["VALUE_1"])).toEqual([{ p: "***" }]);
  });

  it.each([
    "$[?@.email == 'a@example.com']",
    "$[?match(@.email, 'a@.*')]",
    "$[?length(@.surname) == 2]",
    "$[?value(@..surname) == 'Li']",
    "$[?@.phones == $[0].phones]",
    "$[?@.cvv < 200]",
    "$[?(@.email.startsWith('a') && @.cvv === 123)]",
    "$[?(@.phones.includes('0301234567'))]",
    "$[?(@.phones.join().length === 10)]",
    "$[?(typeof @.cvv === 'number')]",
    "$[*].phones[?(@ === '0301234567')]",
    "$[*].cvv@number()",
  ])("reads a sensitive value as it is in %s", async (matcher) => {
    const value = [
      { email: "a@example.com", surname: "Li", phones: ["0301234567"], cvv: 123 },
      { email: "b@example.com", surname: "Lin", phones: [], cvv: "456" },
    ];
    const { report } = await prepare(value, { rules: [{ op: "remove", matcher }], protector: createProtector() });
    expect(report.rules[0].matchCount).toBe(1);
  });
});
