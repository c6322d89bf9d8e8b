import { countTokens } from "gpt-tokenizer/encoding/o200k_base";
import { expect, test } from "vitest";
import { tickets, usePlayground } from "./session.ts";

const playground = usePlayground();
const FILES = { "tickets.json": tickets(12) };

/** Whether nothing covers or clips the middle of each element. */
const areInView = ({ page }, selector) =>
  page.$$eval(selector, (all) =>
    all.every((each) => {
      const { x, y, width, height } = each.getBoundingClientRect();
      return each.contains(document.elementFromPoint(x + width / 2, y + height / 2));
    }),
  );

test.each([320, 390, 1366])("at a width of %i, the tokens before and after are beside the buttons", async (width) => {
  const tab = await playground(FILES, { viewport: { width, height: 700 } });
  await tab.open("tickets.json");
  await tab.page.selectOption("#part", "$.tickets[*].debug");
  await tab.click("#op-remove");
  const [before, after] = [countTokens(FILES["tickets.json"]), countTokens(await tab.text("#output"))];
  expect([await tab.text("#before"), await tab.text("#after")]).toEqual([`${before}`, `${after} tokens`]);
  expect(await tab.text("#saving.good")).toBe(`${Math.floor(100 - (100 * after) / before)}% fewer`);
  expect(await areInView(tab, "#before, #after, #saving, #undo, #op-remove")).toBe(true);
  await tab.page.$eval("#formats", (formats) => formats.scrollIntoView({ block: "center" }));
  expect(await areInView(tab, "#before, #after, #formats label")).toBe(true);
});

test("a keep that matches nothing earns a warning, and no saving", async () => {
  const tab = await playground({ ...FILES, "other.json": '{"orders": [1, 2, 3]}' });
  await tab.open("tickets.json");
  await tab.addRule("$.tickets[*].team", "Keep");
  await tab.open("other.json");
  expect(await tab.text("#saving.warning")).toBe("check the rules");
  expect(await tab.text("#output-notices .warning")).toContain("The keep rule for $.tickets[*].team matches nothing");
});

test("an empty Rules box is no rules, and takes new ones", async () => {
  const tab = await playground(FILES);
  await tab.open("tickets.json");
  await tab.fill("#rules", "");
  expect(await tab.page.locator(".error").count()).toBe(0);
  await tab.choose("Mask");
  expect(await tab.text("#output-notices")).toContain("Hidden: 24 emails.");
  await tab.fill("#rules", "// none");
  expect(await tab.text("#rules-notices")).toContain("The rules file is empty");
});

test("plain text has a tile for each run of lines, which shows it in the input", async () => {
  const lines = Array.from({ length: 160 }, (_, index) => (index === 125 ? "to ann@corp.test" : `step ${index}`));
  const tab = await playground();
  await tab.paste(lines.join("\n"));
  expect(await tab.page.locator(".tile").count()).toBe(16);
  expect(await tab.page.locator(".tile.sensitive .name").allTextContents()).toEqual(["Lines 121–130"]);
  await tab.choose("Mask");
  await tab.tile("Lines 1–10").click();
  await expect.poll(() => tab.page.$eval("#marks", (layer) => layer.scrollTop)).toBe(0);
  await tab.tile("Lines 121–130").click();
  const isShown = (mark) => {
    const [{ y }, { top, bottom }] = [mark, mark.parentElement].map((each) => each.getBoundingClientRect());
    return top < y && y < bottom;
  };
  await expect.poll(() => tab.page.$eval("#marks mark", isShown)).toBe(true);
});

test.each([
  ["o200k_base", "tickets.json", "The tokenizer o200k_base could not be loaded"],
  ["codec", "a.yaml", "The code for this step could not be loaded"],
  ["worker", "tickets.json", "The page's worker could not be loaded"],
])("if %s fails to load, the input isn't blamed, and it can be tried again", async (script, name, message) => {
  const tab = await playground({ ...FILES, "a.yaml": "team: Billing" });
  const context = tab.page.context();
  await context.route(`**/${script}*.js`, (route) => route.abort());
  await tab.open(name);
  expect(await tab.text("#output-notices")).toContain(message);
  expect(await tab.text("#input-notices")).toBe("");
  await context.unrouteAll();
  await tab.click("role=button[name='Try again']");
  expect(await tab.text("#output")).toContain("Billing");
  tab.forgiveFailedLoads();
});

/** Runs in the page. WCAG 2's contrast ratio of each text with the nearest colour behind it. */
function contrastsOf(texts) {
  const pen = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
  const luminance = (color, opacity = 1) => {
    Object.assign(pen, { fillStyle: color, globalAlpha: opacity }).fillRect(0, 0, 1, 1);
    const linear = (share) => (share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4);
    const [red, green, blue] = [...pen.getImageData(0, 0, 1, 1).data].map((byte) => linear(byte / 255));
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
  };
  return texts.map((text) => {
    let behind = text;
    while (getComputedStyle(behind).backgroundColor === "rgba(0, 0, 0, 0)") behind = behind.parentElement;
    const { color, opacity } = getComputedStyle(text);
    const pair = [luminance(getComputedStyle(behind).backgroundColor), luminance(color, Number(opacity))];
    return [text.textContent, Math.max(...pair) / Math.min(...pair)];
  });
}

test.each(["light", "dark"])("in %s colours, figures and notes have a contrast of 4.5", async (colorScheme) => {
  const tab = await playground({}, { colorScheme });
  await tab.click("#start");
  await tab.choose("Pseudonymize");
  await tab.page.mouse.move(0, 0);
  const contrasts = await tab.page.$$eval(".tile span, #kinds button, .aside, .notice p, #saving", contrastsOf);
  expect(contrasts.length).toBeGreaterThan(50);
  expect(contrasts.filter(([, ratio]) => ratio < 4.5)).toEqual([]);
});
