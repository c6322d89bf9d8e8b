import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/cli.ts";
import { tickets, usePlayground } from "./session.ts";

const playground = usePlayground();

test("markup in values, keys, names, rules and replies stays text", async () => {
  const markup = "<img src=icon.svg class=planted><b class=planted>bold";
  const tab = await playground({ [`${markup}.json`]: JSON.stringify({ [markup]: [markup], note: markup }) });
  const expectOnlyText = async (...selectors) => {
    for (const selector of selectors) expect(await tab.text(selector), selector).toContain(markup);
    expect(await tab.page.locator(".planted").count()).toBe(0);
  };
  await tab.open(`${markup}.json`);
  await expectOnlyText("#output", "#map", "#part", "#input-name", "#command");
  await tab.addRule(`$["${markup}"]`, "Mask");
  await tab.addRule("$.note", "Pseudonymize");
  await tab.choose("Patch");
  await tab.page.fill("#reply", "NOTE_1");
  await expect.poll(() => tab.text("#restored")).toBe(markup);
  await expectOnlyText("#outcomes", "#output", "#marks");
  await tab.fill("#rules", JSON.stringify([{ op: "remove", matcher: markup }]));
  await tab.fill("#input", markup);
  await tab.page.selectOption("#from", "json");
  await tab.settled();
  expect(await tab.text("#input-notices")).toContain("<img src");
  await expectOnlyText("#rules-notices");
});

test("the page asks only for its own files, each when it needs it, and stores nothing", async () => {
  const tab = await playground({ "tickets.json": tickets(3), "a.yaml": "a: https://example.com/a.png" });
  const loaded = () => tab.requests.map((request) => request.url()).join(" ");
  const code = () =>
    loaded()
      .match(/[\w-]+\.js/g)
      .map((name) => readFileSync(join(ROOT, "dist/playground", name), "utf8"))
      .join("");
  expect(loaded()).not.toMatch(/200k|100k/);
  await tab.open("tickets.json");
  await tab.choose("Pseudonymize");
  await tab.page.fill("#reply", "EMAIL_1");
  await expect.poll(() => tab.text("#restored")).toContain("@");
  await tab.download("#download-output");
  expect(loaded()).toContain("o200k_base");
  expect(loaded()).not.toMatch(/100k/);
  expect(code()).not.toMatch(/no YAML document|PasswordException|EMAXPARTCOUNT|unclosed tag/);
  await tab.open("a.yaml");
  expect(code()).toMatch(/no YAML document/);
  for (const request of tab.requests.filter((request) => !request.url().startsWith("blob:"))) {
    expect(`${request.method()} ${request.url().replace(tab.url, "/")}`).toMatch(/^GET \/[\w.-]*$/);
  }
  expect(await tab.page.context().storageState({ indexedDB: true })).toEqual({ cookies: [], origins: [] });
  expect(await tab.page.evaluate(async () => [sessionStorage.length, await caches.keys()])).toEqual([0, []]);
  await tab.page.reload();
  expect([await tab.page.inputValue("#input"), await tab.page.inputValue("#reply")]).toEqual(["", ""]);
});

test("the browser refuses the page any connection, even to its own server", async () => {
  const tab = await playground();
  await expect(tab.page.evaluate(() => fetch("icon.svg"))).rejects.toThrow("Failed to fetch");
  await expect.poll(() => tab.complaints.length).toBe(2);
  for (const complaint of tab.complaints.splice(0)) expect(complaint).toContain("Content Security Policy");
});

test("sensitive paths are marked, and the output warns for as long as it shows them", async () => {
  const tab = await playground({ "tickets.json": tickets(3) });
  await tab.open("tickets.json");
  expect((await tab.page.locator(".tile.sensitive .name").allTextContents()).sort()).toEqual(["body", "email"]);
  expect(await tab.text("#output-notices")).toContain("6 sensitive values");
  await tab.fill("#rules", '[{"op": "rename", "matcher": "$..body", "target": "text"}]');
  await tab.addRule("$.tickets[*].email", "Pseudonymize");
  expect(await tab.text("#output-notices")).toContain("3 sensitive values");
  await tab.choose("Mask");
  expect(await tab.text("#output-notices")).not.toContain("sensitive value");
});

test("one sensitive value has a tile, however large the rest is", async () => {
  const tab = await playground({ "a.json": JSON.stringify({ text: "word ".repeat(20_000), to: "ann@example.com" }) });
  await tab.open("a.json");
  expect(await tab.tile("$.to").getAttribute("aria-label")).toContain("sensitive");
});
