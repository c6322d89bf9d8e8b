import { expect, it } from "vitest";
import { falseAlarms, recall } from "../../../bench/detection.ts";
import { describeShared, SHARED } from "../../support/shared.ts";

describeShared("detection on the shared samples", () => {
  it("reaches each kind's recall", () => {
    expect(recall(SHARED).filter(({ value, atLeast }) => !(value >= atLeast))).toEqual([]);
  });

  it("changes almost nothing in files without personal data", () => {
    const { value, atMost } = falseAlarms(SHARED);
    expect(value).toBeLessThanOrEqual(atMost);
  });
});
