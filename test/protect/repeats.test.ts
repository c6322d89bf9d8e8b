import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { engineOf } from "../../src/protect/engine.ts";
import { HideStage } from "../../src/protect/hide/hide-stage.ts";
import { KnownValues } from "../../src/protect/known/known-values.ts";
import { MarkStage } from "../../src/protect/mark/mark-stage.ts";
import { Scope } from "../../src/protect/mark/scope.ts";
import { createProtector } from "../../src/protect/protector.ts";
import { gather, type Sink } from "../../src/value/sink.ts";
import { clone, type Value } from "../../src/value/value.ts";
import { runs } from "../support/arbitraries.ts";

/** Counts the strings that the detectors read. */
class CountingScope extends Scope {
  reads = 0;

  override detect(...args: Parameters<Scope["detect"]>) {
    this.reads++;
    return super.detect(...args);
  }
}

/** Has every string read anew. */
class ForgetfulScope extends CountingScope {
  override get detectsAlike(): boolean {
    return false;
  }
}

function protect(records: Value[], ScopeClass = CountingScope, blockWeight?: number) {
  const engine = engineOf(createProtector({ mode: "pseudonymize" }));
  const scope = new ScopeClass(engine, new KnownValues(), false);
  const keySpans = new Map();
  let output: Value = null;
  const sink: Sink = gather("The test", (value) => {
    output = value;
  });
  const hide = new HideStage(engine, sink, {}, {}, keySpans);
  const stage = new MarkStage(engine, scope, hide, {
    keySpans,
    blockWeight,
    isolatesRecords: false,
    isLive: () => false,
  });
  stage.open("array", undefined);
  for (const record of records) stage.batch([clone(record)], 1);
  stage.close();
  return { output: output as unknown as Value[], reads: scope.reads };
}

describe("strings that repeat", () => {
  const key = fc.constantFrom("name", "value", "note", "password", "version", "author", "city", "email", "title");
  const cell = fc.constantFrom(
    ...["Maria Okafor", "Simon Cooke", "Florence", "Morris Park", "Will", "Garden Hose", "unknown", "password"],
    ...[
      "10.2.3.4",
      "maria@example.com",
      "call Maria Okafor today",
      "Kalio is a shop",
      "plain words",
      "4111111111111111",
    ],
  );
  const flat = fc.dictionary(key, cell, { maxKeys: 5, noNullPrototype: true });
  const record = fc.dictionary(key, fc.oneof(cell, cell, flat, fc.array(cell)), { maxKeys: 5, noNullPrototype: true });

  it("are hidden as if each were read anew, whatever their keys and their columns' verdicts", async () => {
    const check = (records: Value[], blockWeight: number): void => {
      const expected = protect(records, ForgetfulScope, blockWeight).output;
      expect(protect(records, CountingScope, blockWeight).output).toEqual(expected);
    };
    const records = fc.array(record, { minLength: 10, maxLength: 60 });
    await fc.assert(fc.property(records, fc.integer({ min: 20, max: 2000 }), check), runs(100));
  });

  it("are read once", () => {
    const records = Array.from({ length: 3000 }, (_, at) => ({ note: `write to desk${at % 5}@example.com` }));
    const { output, reads } = protect(records);
    expect(output.at(-1)).toEqual({ note: "write to EMAIL_5" });
    expect(reads).toBeLessThan(10);
  });

  it("are read once in a column that comes to repeat itself only after many new strings", () => {
    const records = Array.from({ length: 40_000 }, (_, at) => ({ note: `step-${Math.min(at, 2000)}` }));
    expect(protect(records).reads).toBeLessThan(20_000);
  });
});

describe("a key that repeats", () => {
  it("is hidden from the record on in which its text becomes a known value", () => {
    const { output } = protect(
      [{ Okafor: 1 }, { surname: "Lindqvist" }, { Okafor: 2 }, { surname: "Okafor", Okafor: 3 }],
      CountingScope,
      1,
    );
    expect(output.slice(2)).toEqual([{ Okafor: 2 }, { surname: "NAME_2", NAME_2: 3 }]);
  });
});
