import { expect, it, onTestFinished } from "vitest";
import { openVault } from "../../../src/entries/node.ts";
import { gateway, resultOf } from "../../proxy-workers/in-process.ts";
import { describePostgres, emptyDatabase } from "../../support/postgres.ts";

const LARGE = Array.from({ length: 80 }, (_, n) => `big${n}@example.com`).join(" ");

describePostgres("a gateway's workers on PostgreSQL", () => {
  it("give way to another process, and save what they issue", async () => {
    const url = await emptyDatabase();
    const opened = [await openVault(url), await openVault(url)];
    for (const file of opened) onTestFinished(() => file.close());
    const sentBy = async ({ ask }, text) => JSON.parse((await ask(resultOf(text))).got).messages[1].content;
    const other = gateway({ vault: opened[0].vault });
    const before = (method) => method === "run" && sentBy(other, "other@example.com");
    const sent = await sentBy(gateway({ vault: opened[1].vault }, { before }), LARGE);
    expect(sent).toBe(Array.from({ length: 80 }, (_, n) => `EMAIL_${n + 2}`).join(" "));
    expect(await sentBy(other, "big79@example.com")).toBe("EMAIL_81");
  });
});
