import { expect, test } from "vitest";
import { tickets, usePlayground } from "./session.ts";

const playground = usePlayground();
const FILES = { "tickets.json": tickets(12) };

test.each([
  ["a syntax error", '{"rules": [', "#rules-notices", "Line 1"],
  ["a repeated key", '{"rules": [], "rules": []}', "#rules-notices", "hide a mistake"],
  ["a faulty path", '[{"op": "mask", "matcher": "$.a["}]', "#rules-notices", "Rule 1 (mask)"],
  ["a failing rule", '[{"op": "rename", "matcher": "$..team", "target": "id"}]', "#outcomes .error", "Rule 1"],
])("%s is shown, and leaves no output until it is corrected", async (_name, rules, place, message) => {
  const tab = await playground(FILES);
  await tab.open("tickets.json");
  await tab.fill("#rules", rules);
  expect(await tab.text(place)).toContain(message);
  expect(await tab.text("#output")).toBe("");
  expect(await tab.page.isDisabled("#copy-output")).toBe(true);
  await tab.fill("#rules", '[{"op": "remove", "matcher": "$.tickets[*].teem"}]');
  expect(await tab.page.locator(".error").count()).toBe(0);
  expect(await tab.text("#outcomes .warning")).toContain("0 matches");
  expect(await tab.text("#output")).toContain("Billing");
});

test("turning protection off and on keeps its patterns, and Reset drops them", async () => {
  const tab = await playground(FILES);
  await tab.open("tickets.json");
  await tab.fill("#rules", '{"protect": {"patterns": {"team": "Billing"}}}');
  await tab.choose("Off");
  expect(await tab.text("#output")).toContain("Billing");
  await tab.choose("Pseudonymize");
  expect(await tab.text("#output")).toContain("TEAM_1");
  await tab.page.getByRole("button", { name: "Reset" }).click();
  await tab.choose("Pseudonymize");
  expect(await tab.text("#output")).toContain("Billing");
});

test.each([
  ["many", "whole number"],
  ["1", "budget"],
])("the budget %s is refused", async (budget, message) => {
  const tab = await playground(FILES);
  await tab.open("tickets.json");
  await tab.fill("#budget", budget);
  expect(await tab.text("#saving")).toBe("");
  expect(await tab.text("#output-notices .error")).toContain(message);
  expect(await tab.text("#output")).toBe("");
});

test("a file that isn't text is refused, and nothing is left of the one before", async () => {
  const tab = await playground({ ...FILES, "report.json": "%PDF-1.7" });
  await tab.open("tickets.json");
  await tab.page.setInputFiles("#file", `${tab.folder}/report.json`);
  await expect.poll(() => tab.text("#input-notices")).toContain("PDF");
  expect([await tab.text("#output"), await tab.text("#map")]).toEqual(["", ""]);
});

test("a dropped file is opened", async () => {
  const tab = await playground();
  const dataTransfer = await tab.page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["a: 1"], "a.yaml"));
    return transfer;
  });
  await tab.page.dispatchEvent("#output", "drop", { dataTransfer });
  await tab.settled();
  expect(await tab.text("#command")).toBe("tamis a.yaml --to auto");
  expect(await tab.text("#output")).toBe("a: 1");
});

test("the keyboard alone zooms the map, adds a rule and takes it back", async () => {
  const tab = await playground({ "a.json": '{"outer": {"long": "one two three four five six", "short": 1}}' });
  const press = async (...keys) => {
    for (const key of keys) await tab.page.keyboard.press(key);
    await tab.settled();
  };
  await tab.open("a.json");
  await tab.page.focus("#from");
  await press("Tab", "Enter", "Enter");
  expect(await tab.text("#map-total")).toContain("in $.outer");
  await press("ArrowRight", "Escape", "Tab", "Tab", "Enter");
  expect(await tab.text("#output")).toBe("outer:\n  long: one two three four five six");
  expect(await tab.page.locator(".tile.gone .name").allTextContents()).toEqual(["short"]);
  await press("Enter");
  expect(await tab.text("#output")).toContain('"short":1');
});

test.each([320, 390, 800, 1000])("at a width of %i, nothing reaches out of the page or its panel", async (width) => {
  const name = `${"long".repeat(40)}.json`;
  const tab = await playground({ [name]: tickets(12) }, { viewport: { width, height: 700 } });
  await tab.open(name);
  await tab.addRule("$.tickets[*].debug", "Remove");
  await tab.choose("Encrypt");
  await tab.fill("#key", "k".repeat(32));
  const overflowing = await tab.page.$$eval("html, .panel", (boxes) =>
    boxes
      .filter((box) => box.scrollWidth > box.clientWidth || (box.className && box.scrollHeight > box.clientHeight))
      .map((box) => box.className || box.tagName),
  );
  expect(overflowing).toEqual([]);
});
