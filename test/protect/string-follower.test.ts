import { expect, it } from "vitest";
import { Finder } from "../../src/protect/find/finder.ts";

const FIRST_MARKER = `-----BEGIN ${"PRIVATE"} KEY-----`;
const LINE = "FakeFake".repeat(8);

/** Shows a follower a key's first marker, and then strings of another column. */
function afterOthers(count) {
  const follower = new Finder({}).follow();
  const found = [];
  const show = (text, column) => follower.wants(text) && follower.read(text, column, (span) => found.push(span));
  show(FIRST_MARKER, "line");
  for (let index = 0; index < count; index++) show("ok", "other");
  const { isIdle } = follower;
  show(LINE, "line");
  return { isIdle, hidesLine: found.some(({ end }) => end === LINE.length) };
}

it("awaits a column for 200,000 strings, and then lets threads share the run again", () => {
  expect(afterOthers(199_000)).toEqual({ isIdle: false, hidesLine: true });
  expect(afterOthers(201_000)).toEqual({ isIdle: true, hidesLine: false });
});
