import { expect, test } from "vitest";
import { usePlayground } from "./session.ts";

const playground = usePlayground();
const TABLE = "town,size\nDuluth,3\n";
const LOG = "2026-03-01 10:00:00,123 INFO started\n2026-03-01 10:00:01,456 WARN slow\n";

test("each paste has its format told and shown, with no error", async () => {
  const tab = await playground();
  const pastes = { csv: TABLE, text: LOG, yaml: "a:\n  b: 1\n", json: '{"a": 1}', tsv: "a\tb\n1\t2\n" };
  for (const [format, text] of Object.entries(pastes)) {
    await tab.paste(text);
    expect(await tab.page.inputValue("#from")).toBe(format);
    expect(await tab.page.isVisible("#detected")).toBe(true);
    expect(await tab.page.locator(".error").count()).toBe(0);
  }
});

test("the user's format holds through edits, and not for the next paste", async () => {
  const tab = await playground();
  await tab.paste(TABLE);
  await tab.page.selectOption("#from", "text");
  await tab.page.type("#input", "x");
  await tab.settled();
  expect([await tab.page.inputValue("#from"), await tab.page.isVisible("#detected")]).toEqual(["text", false]);
  await tab.paste(TABLE);
  expect(await tab.text("#output")).toBe('[{"town":"Duluth","size":3}]');
});

test("a slip in a pasted table is an error, and doesn't make it a text that the rules pass over", async () => {
  const tab = await playground();
  await tab.paste(TABLE);
  await tab.page.type("#input", "Tacoma,4,5");
  await tab.settled();
  expect(await tab.page.inputValue("#from")).toBe("csv");
  expect(await tab.text("#input-notices .error")).toContain("Line 3");
});

test("an error names the page's controls, and offers the format that it advises", async () => {
  const tab = await playground({ "a.json": TABLE });
  await tab.open("a.json");
  expect(await tab.text("#input-notices")).not.toContain("--");
  await tab.click("role=button[name='Read as CSV']");
  expect(await tab.text("#output")).toBe('[{"town":"Duluth","size":3}]');
  expect(await tab.text("#command")).toBe("tamis a.json --from csv --to auto");
});
