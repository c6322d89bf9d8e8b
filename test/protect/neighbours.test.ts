import { describe, expect, it } from "vitest";
import { createProtector } from "../../src/entries/index.ts";
import { protectStage } from "../../src/protect/hide/stage.ts";
import { gather, isUnstreamable } from "../../src/value/sink.ts";
import { feedInBatches } from "../support/batches.ts";

const PAIRS = [
  [{ name: "Ann Smith", roles: ["admin"], email: "a@example.com" }, "Ann Smith"],
  [{ name: "Ann Smith", site: { floor: 2 }, tags: [], phone: "202 555 0147" }, "Ann Smith"],
  [{ value: "hunter2", tags: [1], name: "password" }, "hunter2"],
  [{ value: ["hunter2"], name: "password" }, "hunter2"],
  [[["password", "hunter2"]], "hunter2"],
  [[["Authorization", "Bearer abcdef"]], "abcdef"],
  [{ passwordRepeat: "hunter", password_again: "hunter" }, "hunter"],
  [['<add key="ApiKey" value="hunter"/>', "<input name='password' value='hunter'>"], "hunter"],
];

describe("a value that its neighbour gives away", () => {
  it.each(PAIRS)("is hidden in %j", (value, secret) => {
    expect(JSON.stringify(createProtector().protect(value))).not.toContain(secret);
  });

  it.each(PAIRS)("is hidden in batches of %j, or else the stream is given up", (value) => {
    const outcomes = new Set();
    const protector = createProtector();
    for (let seed = 0; seed < 60; seed++) {
      const sink = gather("The test", (result) => outcomes.add(JSON.stringify(result)));
      try {
        feedInBatches(value, protectStage(protector, sink), seed * 7919);
      } catch (error) {
        if (!isUnstreamable(error)) throw error;
      }
    }
    expect([...outcomes]).toEqual([JSON.stringify(protector.protect(value))]);
  });

  it("is not made up", () => {
    const value = [["password", "password2"], ["email", "line2"], '<add key="Mode" value="fast"/>'];
    expect(createProtector().protect(value)).toEqual(value);
  });
});
