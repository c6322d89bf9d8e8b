import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { PROVIDERS } from "../../../src/protect/kinds/secret/providers.ts";
import { createProtector } from "../../../src/protect/protector.ts";
import { fake } from "../samples.ts";

const protector = createProtector();
const CHARACTERS = [..."abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"];

describe("a provider's credential", () => {
  it.each(PROVIDERS)("of %s is hidden whole, also when it is longer", async (_, prefixes, alphabet, length) => {
    const unit = fc.constantFrom(...CHARACTERS.filter((char) => new RegExp(alphabet).test(char)));
    const bodies = await fc.sample(fc.noBias(fc.string({ unit, minLength: length, maxLength: length + 9 })), {
      seed: 1,
      numRuns: 5,
    });
    const keys = prefixes
      .split(" ")
      .flatMap((prefix) => bodies.map((body) => `${prefix}${body}${prefix.startsWith("AAAA") ? "%3D" : ""}`));
    expect(keys.filter((key) => protector.protect(`saw (${key}).`) !== "saw (***).")).toEqual([]);
  });

  it.each([
    `${fake("", 32, "0f")}-us12`,
    `${fake("abc8Q~", 34)}`,
    `${fake("", 14)}.atlasv1.${fake("", 64)}`,
    `${fake("pat", 14)}.${fake("", 64, "0f")}`,
    `${fake("M", 25)}.${fake("", 6)}.${fake("", 38)}`,
    `${fake("SG.", 22)}.${fake("", 43)}`,
    fake("$2b$12$", 53),
    btoa(`-----BEGIN RSA ${"PRIVATE"} KEY-----\nfake`),
  ])("of another shape is hidden whole: %s", (key) => {
    expect(protector.protect(`saw ${key}, then`)).toBe("saw ***, then");
  });

  it("is not seen in the base64 of a file", async () => {
    const [bytes] = await fc.sample(fc.noBias(fc.uint8Array({ minLength: 300_000, maxLength: 300_000 })), {
      seed: 1,
      numRuns: 1,
    });
    const text = `data:image/png;base64,${Buffer.from(bytes).toString("base64")}`;
    expect(protector.protect(text) === text).toBe(true);
  });
});
