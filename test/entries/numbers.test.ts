import { expect, it } from "vitest";
import * as dense from "../../src/entries/dense.ts";
import { parse } from "../../src/entries/index.ts";
import { decode, decodeStreamSync, ExactNumber, encode } from "../../src/entries/toon.ts";

const FRACTION = "0.10000000000000001";
const ID = "12345678901234567890";

it("a fraction from tamis/toon adds as a number, and keeps its digits as text", () => {
  const { x } = decode(`x: ${FRACTION}`);
  expect(x + 1).toBe(1.1);
  expect(x).toStrictEqual(new ExactNumber(FRACTION));
  expect([`${x}`, x.text, encode({ x })]).toEqual([FRACTION, FRACTION, `x: ${FRACTION}`]);
  expect([...decodeStreamSync([FRACTION])][0].value + 1).toBe(1.1);
});

it("a long integer from tamis/toon, and any number from parse, keeps its digits when it is joined", () => {
  const prefix = "/users/";
  const joined = (number) => prefix + number;
  expect([decode(ID), parse(ID), parse(FRACTION)].map(joined)).toEqual([ID, ID, FRACTION].map((n) => `/users/${n}`));
});

it('numbers: "double" rounds as JSON.parse does', () => {
  const numbers = `${FRACTION},${ID},1e400,7`;
  const options = { numbers: "double" } as const;
  const expected = JSON.parse(`[${numbers}]`);
  expect(parse(`[${numbers}]`, options)).toEqual(expected);
  expect(parse(`[4]: ${numbers}`, { ...options, from: "toon" })).toEqual(expected);
  expect(decode(`[4]: ${numbers}`, options)).toEqual(expected);
  expect(dense.decode(`[${numbers}]`, options)).toEqual(expected);
  expect(() => decode("1", { numbers: "float" })).toThrow(/numbers/);
});
