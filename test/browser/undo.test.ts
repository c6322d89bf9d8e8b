import { expect, test } from "vitest";
import { tickets, usePlayground } from "./session.ts";

const playground = usePlayground();
const FILES = { "tickets.json": tickets(3) };

/** Every field and the output, once the work has ended. */
async function stateOf({ page }) {
  await page.waitForSelector("body:is([data-state=ready], [data-state=empty])");
  const fields = "textarea, #from, #tokenizer, [type=text], input:checked";
  return [await page.$$eval(fields, (all) => all.map(({ value }) => value)), await page.textContent("#output")];
}

test("every action can be undone and redone, by the keyboard and by the buttons", async () => {
  const tab = await playground(FILES);
  const { page } = tab;
  const actions = [
    () => tab.open("tickets.json"),
    () => tab.addRule("$.tickets[*].debug", "Remove"),
    () => tab.choose("Mask"),
    () => page.check("#thorough"),
    () => page.selectOption("#starters", "Prune empty members"),
    () => tab.choose("YAML"),
    () => page.type("#budget", "150"),
    () => page.fill("#focus", "late"),
    () => page.selectOption("#tokenizer", "cl100k_base"),
    () => page.click("#generate-key"),
    () => page.type("#reply", "Thanks"),
    () => page.click("#reset-rules"),
    () => page.click("#example").then(() => expect.poll(() => page.inputValue("#input")).toContain("Spokeworks")),
    () => page.selectOption("#from", "yaml"),
    () => tab.paste("a,b\n1,2\n"),
    () => page.type("#input", "3,4"),
    () => page.click("#clear"),
  ];
  const states = [await stateOf(tab)];
  for (const act of actions) {
    await act();
    states.push(await stateOf(tab));
  }
  for (const [index, state] of states.slice(0, -1).toReversed().entries()) {
    await (index % 2 ? page.click("#undo") : page.press("#rules", "ControlOrMeta+z"));
    expect(await stateOf(tab)).toEqual(state);
  }
  expect(await page.isDisabled("#undo")).toBe(true);
  for (const [index, state] of states.slice(1).entries()) {
    await (index % 2 ? page.click("#redo") : page.press("#input", "ControlOrMeta+Shift+z"));
    expect(await stateOf(tab)).toEqual(state);
  }
}, 180_000);

test.each(["Remove", "Pseudonymize", "Keep"])("a mask outlasts %s and taking that back", async (op) => {
  const tab = await playground(FILES);
  await tab.open("tickets.json");
  for (const each of ["Mask", op, op]) await tab.addRule("$.tickets[*].team", each);
  expect(await tab.text("#output")).toContain("***");
  expect(await tab.text("#output")).not.toContain("Billing");
});
