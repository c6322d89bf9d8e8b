import { expect, test } from "vitest";
import { History } from "../../playground/history.ts";

const newHistory = () => new History({ text: "", vault: 0 }, () => {});

test("keystrokes are one step until a pause", () => {
  const history = newHistory();
  history.type("Type", { text: "a" }, 0);
  history.type("Type", { text: "ab" }, 1000);
  history.type("Type", { text: "abc" }, 9000);
  history.undo();
  expect(history.state.text).toBe("ab");
  history.undo();
  expect([history.state.text, history.undoLabel]).toEqual(["", undefined]);
});

test("a new step ends what could be redone, and one that changes nothing is none", () => {
  const history = newHistory();
  history.change("One", { text: "1" });
  history.undo();
  history.change("Nothing", { text: "" });
  expect([history.undoLabel, history.redoLabel]).toEqual([undefined, "One"]);
  history.change("Two", { text: "2" });
  expect(history.redoLabel).toBeUndefined();
});

test("neither undo nor redo changes a settled field", () => {
  const history = newHistory();
  history.change("Both", { text: "1", vault: 1 });
  history.change("Vault", { vault: 2 });
  history.change("Both again", { text: "3", vault: 3 });
  history.undo();
  history.settle({ vault: 9 });
  history.redo();
  expect(history.state).toEqual({ text: "3", vault: 9 });
  history.undo();
  history.undo();
  expect(history.state).toEqual({ text: "", vault: 9 });
});
