import { expect, it } from "vitest";
import { scan } from "../../../src/formats/json/scan.ts";

it.each([0, 61, 62, 63, 64, 3000])("passes over a string of %i characters and then escapes", (length) => {
  for (const ending of ["", '"', "\\", '",:\\'.repeat(400)]) {
    const string = JSON.stringify("x".repeat(length) + ending);
    expect(scan(`${string}:1,"b":2`, false, 10)).toEqual({ ends: [string.length + 2], keys: 1, isPlain: true });
    for (const cut of [1, 2].filter((each) => each < string.length))
      expect(scan(`1,${string.slice(0, -cut)}`, false, 10).ends).toEqual([1]);
  }
});
