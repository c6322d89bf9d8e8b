import * as fc from "fast-check";
import { encode as tokensOf } from "gpt-tokenizer/encoding/o200k_base";
import { describe, expect, it } from "vitest";
import { decode, encode } from "../../../src/entries/dense.ts";
import { createFetch } from "../../../src/entries/fetch.ts";
import { prepare } from "../../../src/entries/index.ts";
import { folder, tamis } from "../../support/cli.ts";

const count = (text) => tokensOf(text).length;
const two = (number) => String(number % 60).padStart(2, "0");

function logOf(length, end = "\n") {
  const events = [
    (n) => `INFO  checkout.Orders: order ${7000 + n} was accepted from 10.0.${n % 3}.8 after ${n % 97} ms`,
    (n) => `DEBUG checkout.Stock: reserved ${n % 5} of item SKU-${n % 11} for order ${7000 + n} (order ${7000 + n})`,
    (n) => `ERROR checkout.Payments: the gateway refused the card of ${["ann", "bo", "chen"][n % 3]}: timed out`,
  ];
  const stamp = (n) => `2031-05-0${1 + (Math.floor(n / 900) % 9)} 08:${two(n >> 4)}:${two(n >> 1)}`;
  return Array.from({ length }, (_, n) => `${stamp(n)} ${events[((n * n) % 7) % 3](n)}${end}`).join("");
}

describe("reading", () => {
  const dense = (...rows) => ["!dense 3", ...rows].join("\n");

  it("fills templates with values, times, dates, names and what stands above", () => {
    const text = dense(
      "`7 lines:",
      "@got(3)={date}T{time} got {} from {} ({1})",
      '@said(1)="\\"{}\\r"',
      "$agent=Some Agent/1.0",
      "@date=2031-05-01",
      "08:00:01.5 got 17 $agent",
      " @plain line",
      "",
      "got ^ two words",
      '"a\\rb"',
      "said hi",
      "@date=2031-05-02",
      '9:00:00 got "" ^',
      "1 plain line, CRLF:",
      "`",
      "1 plain line, no final break:",
      "end",
      "`",
    );
    const lines = [
      "2031-05-01T08:00:01.5 got 17 from Some Agent/1.0 (17)",
      "@plain line",
      "",
      "2031-05-01T08:00:01.5 got 17 from two words (17)",
      "a\rb",
      '"hi\r',
      "2031-05-02T9:00:00 got  from two words ()",
      "`\r",
      "end",
    ];
    expect(decode(text)).toBe(lines.join("\n"));
    expect(decode(text.replaceAll("\n", "\r\n"))).toBe(lines.join("\n"));
  });

  it.each([
    [["`1 line:", "other 1", "`"], 3, /No template of this name/],
    [["`1 line:", "@a(2)=x {}", "a 1", "`"], 3, /as many rows as it states/],
    [["`1 line:", "@a(1)=x {} {}", "a 1", "`"], 4, /needs 2 values/],
    [["`1 line:", "@a(1)=x", "a 1", "`"], 4, /end of the row/],
    [["`1 line:", "@a(1)=x {}", "a ^", "`"], 4, /Nothing above gives/],
    [["`1 line:", "@a(1)=x {}", "a $b", "`"], 4, /Nothing above gives/],
    [["`1 line:", "@a(1)={time}", "a", "`"], 4, /Nothing gives this row its \{time\}/],
    [["`1 line:", "@a(1)=x", "@a(1)=y", "a", "`"], 4, /already defined/],
    [["`1 line:", " one", " two", "`"], 4, /more lines than it states/],
  ])("refuses %j", (rows, line, message) => {
    expect(() => decode(dense(...rows))).toThrow(
      expect.objectContaining({ line, message: expect.stringMatching(message) }),
    );
  });

  it("says so where a block lacks a line", () => {
    expect(() => decode(dense("`3 lines:", " a", " b", "`", ""))).toThrow("states 3 lines, but has 2");
  });

  it("refuses every text that was cut off", () => {
    const text = encode(logOf(30), { legend: false });
    for (let end = text.indexOf("`") + 1; end < text.length; end++) expect(() => decode(text.slice(0, end))).toThrow();
  });

  it("refuses rows that expand past the limit", () => {
    const text = dense("`1 line:", `@a(1)={}${"{1}".repeat(20_000)}`, `a ${"x".repeat(20_000)}`, "`");
    expect(() => decode(text)).toThrow(/expands past the limit/);
  });
});

describe("writing", () => {
  const word = fc.oneof(
    fc.constantFrom(
      "^",
      "$a",
      '"',
      "{}",
      "{",
      "}",
      "{1}",
      "{time}",
      "@date=",
      "`",
      " ",
      "  ",
      "\t",
      "\r",
      "\ud800",
      "\u2028",
    ),
    fc.constantFrom(
      "12:00:01",
      "1:2:3.4",
      "2031-05-01 ",
      "Jun  9 ",
      "3 lines:",
      "EMAIL_1",
      "10.0.0.1",
      "a rather long value/1.0 (x)",
    ),
    fc.nat(30).map(String),
    fc.string({ unit: "grapheme", maxLength: 4 }),
  );
  const form = fc.array(fc.option(word, { freq: 3 }), { maxLength: 14 });
  const log = fc
    .tuple(
      fc.array(form, { minLength: 1, maxLength: 4 }),
      fc.array(fc.tuple(fc.nat(3), fc.array(word, { minLength: 1, maxLength: 2 })), { minLength: 12, maxLength: 60 }),
      fc.constantFrom("", " "),
      fc.constantFrom("\n", "\r\n"),
    )
    .map(([forms, rows, gap, end]) =>
      rows
        .map(([kind, values]) => {
          const words = forms[kind % forms.length].map((fixed, at) => fixed ?? values[at % values.length]);
          return `${words.join(gap)} the service has handled one more of its requests as it was asked to`;
        })
        .join(end),
    );

  it("loses no byte, alone or in a document", async () => {
    let templated = 0;
    await fc.assert(
      fc.property(log, (text) => {
        const written = encode(text);
        templated += Number(written.includes("\n@"));
        expect(written.isWellFormed()).toBe(true);
        expect(decode(written)).toBe(text);
        const document = { runs: [1, 2, 3].map((id) => ({ id, out: id === 2 ? `${text}\n` : text, ok: true })), text };
        expect(decode(encode(document))).toEqual(document);
      }),
      { seed: 5, numRuns: 150 },
    );
    expect(templated).toBeGreaterThan(100);
  });

  it("takes under half the tokens of a log, and keeps ids and pseudonyms whole", () => {
    const text = logOf(300).replace(/card of \w+/g, (_, at) => `card of NAME_${at % 40}`);
    const written = encode(text);
    expect(count(written)).toBeLessThan(count(text) / 2);
    for (const id of text.match(/NAME_\d+|SKU-\d+|10\.0\.\d\.8/g)) expect(written).toContain(id);
  });

  it.each([
    ["a pseudonym with its hint", (n) => `EMAIL_${n}[corp.test]`],
    ["an encrypted value", (n) => `ENCRYPTED|${n}a1|${n}b2|${n}c3`],
    ["a mail address", (n) => `ann.lee${n}@mail.corp.test`],
  ])("keeps %s whole", (_, wordOf) => {
    const words = Array.from({ length: 30 }, (_, n) => wordOf(n + 1));
    const log = words.map((word) => `the weekly report was sent to ${word} without any error at all\n`).join("");
    const text = encode(log);
    expect(text).toContain("sent to {} without");
    expect(words.filter((word) => !text.includes(word))).toEqual([]);
    expect(decode(text)).toBe(log);
  });

  it("names nothing after a pseudonym", () => {
    const lineOf = (n) => `IP_1 sent the weekly report number ${n} to EMAIL_${9 - (n % 7)}[mail.corp.test] today\n`;
    const text = encode(Array.from({ length: 80 }, (_, n) => lineOf(n)).join(""), { legend: false });
    expect(text).not.toMatch(/[$@](?:EMAIL|IP)/);
    expect(text.match(/EMAIL_\d/g)).toHaveLength(80);
  });

  it("leaves prose as it is", () => {
    const words = "the of a river stone under whose quiet morning carried nobody seven letters".split(" ");
    const text = Array.from(
      { length: 1500 },
      (_, n) => words[((n * n * n + (n >> 2) * n) % 131) % 13] + (n % 11 ? " " : ".\n"),
    ).join("");
    expect(encode(text)).toContain(text);
    expect(count(encode(text))).toBeLessThan(1.02 * count(text));
  });

  it("gives the same blocks from a pipe as in memory", async () => {
    const input = `${logOf(13_000)}${"long ".repeat(300_000)}`;
    const { stdout } = tamis(["--from", "text", "--to", "dense"], { input, cwd: folder() });
    expect(stdout.match(/^`?\d+ (?:plain )?lines?\b/gm).length).toBeGreaterThan(4);
    expect(stdout === `${(await prepare(input, { from: "text", to: "dense" })).text}\n`).toBe(true);
    expect(decode(stdout) === input).toBe(true);
  }, 60_000);
});

describe("a tool's text", () => {
  async function sent(content, options) {
    const fetch = createFetch({ ...options, fetch: async (_, init) => new Response(init.body) });
    const messages = [{ role: "tool", tool_call_id: "1", content }];
    const echo = await fetch("http://127.0.0.1/v1/chat/completions", {
      method: "POST",
      body: JSON.stringify({ messages }),
    });
    return (await echo.json()).messages[0].content;
  }
  const text = logOf(200);

  it("is written as lines where that saves a fifth, and may then fit a budget whole", async () => {
    expect(decode(await sent(text, {}))).toBe(text);
    expect(decode(await sent(text, { budget: Math.round(count(text) / 2) }))).toBe(text);
    expect(await sent(logOf(5), {})).toBe(logOf(5));
  });

  it.each([{ editing: true }, { to: "toon" }])("stays as it is with %j", async (options) => {
    expect(await sent(text, options)).toBe(text);
  });

  it("stays plain where it has to be cut", async () => {
    expect(await sent(text, { budget: 300 })).toContain(text.slice(0, text.indexOf("\n")));
  });
});
