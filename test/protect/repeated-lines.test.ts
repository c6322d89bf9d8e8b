import { describe, expect, it } from "vitest";
import { createProtector } from "../../src/protect/protector.ts";

const protect = (value) => createProtector({}).protect(value);

describe("after many lines that look alike and hold nothing", () => {
  it.each([
    ["next page token=abc", "next api token=Zx81kQ77mw", "Zx81kQ77mw"],
    ["sent the code: 1", "sent the pin code: 8841", "8841"],
    ["dial tone 5", "dial tone 5 \\npassword=Zx81kQ77mw", "Zx81kQ77mw"],
    ["order number 3012345678 done", "phone number 3012345679 done", "3012345679"],
    ["call on 12345678 done", "call on 030 1234 5678 done", "1234 5678"],
  ])("such as %s, a value is still found", (line, last, value) => {
    const lines = `${line}\n`.repeat(400);
    const masked = protect(`${lines}${last}\n`);
    expect(masked.startsWith(lines)).toBe(true);
    expect(masked).not.toContain(value);
  });
});

describe("a value that fits its key", () => {
  it.each([
    [{ full_name: "Ada Okafor" }, "name"],
    [{ full_name: "202-555-0147" }, "phone"],
    [{ street: "4 Elm Street" }, "address"],
    [{ street: "Hauptstraße 4, password: Zx81kQ77mw" }, "secret"],
  ])("is of the kind that it surely is, or else of the key's: %j", (record, kind) => {
    const [hidden] = Object.values(createProtector({ mode: "pseudonymize" }).protect(record));
    expect(hidden === "***" ? "secret" : /^[A-Z]+/.exec(hidden)[0].toLowerCase()).toBe(kind);
  });
});
