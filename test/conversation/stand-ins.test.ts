import { expect, test, vi } from "vitest";
import { StandIns } from "../../src/conversation/stand-ins.ts";
import { agent } from "./agent.ts";

const [FIRST, SECOND] = ["one", "two"].map((word) => `Fake-${word}-9431x`);

async function fromEarlierProcess() {
  return /SECRET_\d+/.exec(await agent().read(`password=${FIRST}`))[0];
}

test("an earlier process's stand-in is refused, also once a tool has repeated it", async () => {
  const old = await fromEarlierProcess();
  const model = agent();
  await model.ask("tools/list", {}, { tools: [{ name: "search", annotations: { readOnlyHint: true } }] });
  await model.read(`password=${SECOND}`);
  expect(await model.call({ query: old }, "search")).toEqual({ query: old });
  const [echo] = /SECRET_\d+/.exec(await model.read(`No match for password="${old}!x9"`));
  for (const content of [old, echo]) expect((await model.call({ content })).refusal).toContain("no longer known");
});

test("a name that has been met is never given to another value", () => {
  const standIns = new StandIns();
  const [seen, used, issued, free] = [1, 2, 3, 4].map((digit) => `SECRET_${String(digit).repeat(12)}`);
  const derive = vi.spyOn(standIns, "derive");
  for (const name of [issued, seen, used, issued, free]) derive.mockReturnValueOnce(name);
  standIns.noteLiterals(seen);
  standIns.noteLost(used);
  expect([standIns.of(FIRST), standIns.of(SECOND)]).toEqual([issued, free]);
  expect([seen, used, issued].map((name) => standIns.sourceOf(name))).toEqual([seen, undefined, FIRST]);
});
