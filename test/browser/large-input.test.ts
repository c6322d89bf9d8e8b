import { expect, test } from "vitest";
import { tickets, usePlayground } from "./session.ts";

const playground = usePlayground();
const LARGE = tickets(25_000);

const charactersShown = (page) =>
  page.evaluate(() => document.documentElement.outerHTML.length + document.getElementById("input").value.length);

test("5 MB can be worked on while it is read, stays out of the page, and comes out as from the command", async () => {
  expect(LARGE.length).toBeGreaterThan(5e6);
  const tab = await playground({ "large.json": LARGE });
  await tab.pick("large.json");
  await tab.page.getByRole("radio", { name: "Pseudonymize" }).check();
  expect(await tab.text("#status")).not.toBe("");
  expect(await tab.page.isDisabled("#copy-output")).toBe(true);
  await tab.settled();
  expect(await charactersShown(tab.page)).toBeLessThan(250_000);
  const output = await tab.download("#download-output");
  expect(output).toContain("EMAIL_5000");
  expect(output === (await tab.runCommand())).toBe(true);
});

test("a long paste stays out of the page", async () => {
  const tab = await playground();
  await tab.page.evaluate((text) => navigator.clipboard.writeText(text), tickets(2000));
  await tab.page.press("#input", "ControlOrMeta+v");
  await tab.settled();
  expect(await tab.text("#output")).toContain("user2044@example.com");
  expect(await charactersShown(tab.page)).toBeLessThan(250_000);
});

test("the results for an input that was replaced are never shown", async () => {
  const tab = await playground({ "large.json": LARGE, "small.json": '{"a": 1}' });
  await tab.pick("large.json");
  const shown = await tab.page.evaluateHandle(() => {
    const texts = new Set();
    const textAt = (selector) => document.querySelector(selector)?.textContent;
    const record = () => textAt("#input-name").includes("small") && texts.add(textAt("#map .name"));
    new MutationObserver(record).observe(document.getElementById("map"), { childList: true });
    return texts;
  });
  await tab.open("small.json");
  expect(await tab.text("#output")).toBe("a: 1");
  expect(await shown.evaluate((texts) => [...texts].filter(Boolean))).toEqual(["a"]);
});

test("a pattern that never ends is abandoned once it is corrected", async () => {
  const tab = await playground({ "a.json": JSON.stringify({ code: `${"a".repeat(60)}!` }) });
  const rulesWith = (pattern) => JSON.stringify({ protect: { patterns: { code: pattern } } });
  await tab.open("a.json");
  await tab.page.fill("#rules", rulesWith("(a+)+$"));
  await expect.poll(() => tab.text("#command")).toContain("--rules");
  await tab.page.waitForTimeout(500);
  expect(await tab.text("#status")).toBe("Working…");
  await tab.fill("#rules", rulesWith("a+"));
  expect(await tab.text("#output")).toBe("code: ***!");
});
