import { expect, it } from "vitest";
import { decode, encode, LEGEND } from "../../src/entries/dense.ts";

const orders = Array.from({ length: 40 }, (_, id) => ({ id, total: id * 3, url: `https://example.com/orders/${id}` }));

it.each(["o200k_base", "cl100k_base"])("reads back what it wrote by %s", (tokenizer) => {
  expect(decode(encode(orders, { tokenizer }))).toEqual(orders);
});

it("brings a JavaScript value into the data model", () => {
  const value = { at: new Date(0), big: 2n ** 64n, set: new Set([1]), gone: undefined };
  expect(encode(value, { legend: false })).toBe(
    "{at:1970-01-01T00:00:00.000Z,big:18446744073709551616,set:[1],gone:null}",
  );
});

it("has a full legend that covers a text's own and can stand in for it", () => {
  const [own, ...rest] = encode(orders).split("\n");
  for (const sentence of own.split(". ")) expect(LEGEND).toContain(sentence);
  expect(encode(orders, { legend: false })).toBe(rest.join("\n"));
  expect(decode([LEGEND, ...rest].join("\n"))).toEqual(orders);
});

it.each([
  [() => encode(1, { legends: false }), /Did you mean "legend"/],
  [() => encode(1, { legend: "no" }), /true or false/],
  [() => encode(1, { tokenizer: "gpt2" }), /o200k_base/],
  [() => decode(new Uint8Array()), /as a string/],
])("refuses a wrong argument (%#)", (call, message) => expect(call).toThrow(message));
