import * as fc from "fast-check";
import { expect, test } from "vitest";
import { squarify } from "../../playground/squarify.ts";
import { runs } from "../support/arbitraries.ts";

const BOX = { x: 10, y: 20, width: 600, height: 250 };

function sharedArea(a, b) {
  const along = (start, size) => Math.min(a[start] + a[size], b[start] + b[size]) - Math.max(a[start], b[start]);
  return Math.max(0, along("x", "width")) * Math.max(0, along("y", "height"));
}

test("boxes lie inside the whole, don't overlap, and have areas in proportion to their weights", async () => {
  const property = fc.property(fc.array(fc.integer({ min: 1, max: 1e6 }), { minLength: 1 }), (weights) => {
    const total = weights.reduce((sum, weight) => sum + weight);
    const boxes = squarify(
      weights.sort((a, b) => b - a),
      BOX,
    );
    expect(boxes).toHaveLength(weights.length);
    for (const [index, box] of boxes.entries()) {
      expect(sharedArea(box, BOX)).toBeCloseTo((BOX.width * BOX.height * weights[index]) / total, 3);
      for (const other of boxes.slice(0, index)) expect(sharedArea(box, other)).toBeCloseTo(0, 3);
    }
  });
  await fc.assert(property, runs(100));
});

test("equal weights in a square give squares", () => {
  const boxes = squarify(Array(9).fill(1), { x: 0, y: 0, width: 90, height: 90 });
  expect(boxes.map(({ width, height }) => [width, height])).toEqual(Array(9).fill([30, 30]));
});
