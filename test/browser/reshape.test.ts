import { expect, test } from "vitest";
import { tickets, usePlayground } from "./session.ts";

const playground = usePlayground();

test("the rules that reshape can be added and edited, and the command gives the same output", async () => {
  const tab = await playground({ "tickets.json": tickets(3) });
  await tab.open("tickets.json");
  for (const rule of ["Take a part as the root", "Select fields", "Truncate long texts"]) {
    await tab.page.getByLabel("Add a rule").selectOption(rule);
    await tab.settled();
  }
  expect(await tab.text("#outcomes .warning")).toContain("tickets[*].id");
  const starters = await tab.page.inputValue("#rules");
  await tab.fill(
    "#rules",
    starters.replace('"$"', '"$.tickets"').replace('"id"', '"t=debug.trace"').replace("200", "4"),
  );
  expect(await tab.text("#output")).toContain("span…17 chars cut");
  expect((await tab.runCommand()).trimEnd()).toBe((await tab.text("#output")).trimEnd());
});
