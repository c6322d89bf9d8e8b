import { expect, it } from "vitest";
import { prepare } from "../../../src/entries/index.ts";

it("from CSV to CSV, a cell keeps its spelling under the name of another column", async () => {
  const rules = [{ op: "select", matcher: "$[*]", fields: ["a=c", "price=a"] }];
  const { text } = await prepare("a;b;c\n1,50;x;2,25\n3,10;y;4,00\n", { from: "csv", to: "csv", rules });
  expect(text).toBe("a;price\n2,25;1,50\n4,00;3,10");
});
