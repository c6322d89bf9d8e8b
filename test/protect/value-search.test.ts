import { expect, it } from "vitest";
import { ValueSearch } from "../../src/protect/vault/value-search.ts";

const holds = (stored, value) => new ValueSearch([JSON.stringify(value)]).foundIn(JSON.stringify(stored)).length > 0;

it.each([
  ["Ann@Example.com", "ann@example.com"],
  ["Dr. ANN LEE", "Ann Lee"],
  ["Ann\nLee", "Ann Lee"],
  ["Zoe\u0308 Lee", "Zoë Lee"],
  ["Zo\\u00eb Lee", "Zoë Lee"],
  ["ann%40example.com", "ann@example.com"],
  [{ to: ["Write to ann@example.com."] }, "ann@example.com"],
  ["mailto:ann@example.com", " ann@example.com "],
  ["+492211234567", "+49 221 1234567"],
  [4111111111111111, "4111 1111 1111 1111"],
  ["DE89 3704 0044 0532 0130 00", "DE89370400440532013000"],
  ["2001:DB8::1", "2001:db8::1"],
  ['C:\\new\\"x"', 'C:\\new\\"x"'],
  ["***", "***"],
  ["Jo Weiß", "JO WEISS"],
  ["İpek Yılmaz", "IPEK YILMAZ"],
  ["Ann O’Lee", "Ann O'Lee"],
  ["about Ann Lee's order", "Ann Lee"],
  ["请联系王小明先生", "王小明"],
  ["请写ann@example.com。", "ann@example.com"],
])("finds in %j the value %j", (stored, value) => {
  expect(holds(stored, value)).toBe(true);
});

it.each([
  ["joann@example.com", "ann@example.com"],
  ["mary.ann@example.com", "ann@example.com"],
  ["ann@example.com.au", "ann@example.com"],
  ["ann@example.com", "Ann"],
  ["Ann Lee-Park", "Ann Lee"],
  ["Ann", "Ann Lee"],
  ["王小红", "王小明"],
  ["203.0.113.91", "203.0.113.9"],
  ["11.1.111.111", "1.11.111.111"],
  ["2001:db8::1:5", "2001:db8::1"],
  ["Ann Lee", ""],
])("doesn't find in %j the value %j", (stored, value) => {
  expect(holds(stored, value)).toBe(false);
});
