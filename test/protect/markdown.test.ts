import { expect, it } from "vitest";
import { createProtector } from "../../src/protect/protector.ts";

it.each([
  [
    "in a row under an empty corner",
    "| | A | B |\n|-|-|-|\n| Password | sunshine | rainy |",
    "| | A | B |\n|-|-|-|\n| Password | *** | *** |",
  ],
  ["past struck text", "ann~~@ex~~ample.com", "***"],
  [
    "beside a heading that is no word",
    "| 2024 | Password |\n|-|-|\n| 5 | sunshine |",
    "| 2024 | Password |\n|-|-|\n| 5 | *** |",
  ],
  [
    "in a first row that is no header",
    "| Email | a@b.test |\n|-|-|\n| Plan | Gold |",
    "| Email | *** |\n|-|-|\n| Plan | Gold |",
  ],
])("finds a value in Markdown %s", (_, text, hidden) => expect(createProtector().protect(text)).toBe(hidden));

it.each([
  ["[a](https://x.test/?token=⟦abc123def⟧), [b](https://x.test/)"],
  [`[a](https://x.test/a_(b)?token=⟦${"abc123".repeat(60)}⟧)`],
  ["(see https://x.test/?password=⟦a(b)c1⟧)"],
  ["https://x.test/?password=⟦ab)c1⟧"],
])("ends a query's value before the bracket that closes its URL: %s", (marked) => {
  expect(createProtector().protect(marked.replace(/[⟦⟧]/g, ""))).toBe(marked.replace(/⟦.*⟧/, "***"));
});
