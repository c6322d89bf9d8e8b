import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it, vi } from "vitest";
import { KIND_NAMES } from "../../src/protect/kinds/index.ts";
import { createProtector } from "../../src/protect/protector.ts";

// One object, and its place in the list, are all that a kind takes.
vi.mock("../../src/protect/kinds/list.ts", async (original) => {
  const locker = {
    name: "locker",
    keys: { certain: "locker(?:code)?" },
    fits: ({ text }) => /\d/.test(text),
    spreads: (value) => !value.startsWith("tmp"),
    find(text, report) {
      for (const { 0: match, index } of text.matchAll(/\bzq[a-z]{3}\b/g)) report(index, index + match.length);
    },
  };
  return { KINDS: [...(await original()).KINDS, locker] };
});

describe("a made-up kind", () => {
  const protect = (value, options) => createProtector({ mode: "pseudonymize", ...options }).protect(value);

  it("is found by its form, its key, and its label in any syntax", () => {
    expect(protect(["zqabc", { LockerCode: 17 }])).toEqual(["LOCKER_1", { LockerCode: "LOCKER_2" }]);
    for (const text of [
      "locker=@",
      "open --locker-code @",
      "<locker>@</locker>",
      "id,locker\n1,@",
      '{"name":"locker","value":"@"}',
    ])
      expect(protect(text.replace("@", "B12"))).toBe(text.replace("@", "LOCKER_1"));
  });

  it("decides which values fit, and which spread", () => {
    expect(protect("locker: none left")).toBe("locker: none left");
    expect(protect({ locker: "North-4417", note: "see North-4417" }).note).toBe("see LOCKER_1");
    expect(protect({ locker: "tmp-4417", note: "see tmp-4417" }).note).toBe("see tmp-4417");
  });

  it("is restored, and is known to the options", () => {
    const protector = createProtector({ mode: "pseudonymize", detect: ["locker"] });
    expect(protector.restore(protector.protect("zqabc, ann@example.com").toLowerCase())).toBe("zqabc, ann@example.com");
    expect(protect("zqabc", { modes: { locker: "mask" } })).toBe("***");
    expect(protect("zqabc", { detect: ["email"] })).toBe("zqabc");
  });
});

it("compares no kind's name anywhere", () => {
  const name = `"(?:${KIND_NAMES.join("|")})"`;
  const comparison = new RegExp(
    String.raw`kind\w*(?:\??\.name)? [!=]== ${name}|case ${name}|(?:includes|has)\(${name}\)|\[${name}, ${name}`,
  );
  // Addresses have a `kind` of word, and budgets one of field.
  const files = ["text", "rules", "protect", "pipeline", "conversation"].flatMap((folder) =>
    readdirSync(`src/${folder}`, { recursive: true }).flatMap((file) =>
      /(?<!address-parts|generated)\.ts$/.test(file) ? `src/${folder}/${file}` : [],
    ),
  );
  expect(comparison.test('if (kind === "secret")')).toBe(true);
  expect(files.filter((file) => comparison.test(readFileSync(file, "utf8")))).toEqual([]);
});
