import { byId, onClick } from "../dom.ts";
import type { WorkHistory } from "../work.ts";

type Direction = "undo" | "redo";

const INPUT_TYPES: Record<string, Direction> = { historyUndo: "undo", historyRedo: "redo" };

function directionOf({ ctrlKey, metaKey, altKey, shiftKey, key, code }: KeyboardEvent): Direction | undefined {
  if (!(ctrlKey || metaKey) || altKey) return undefined;
  // On a keyboard with another alphabet, the key's position counts.
  const letter = (/^[a-z]$/i.test(key) ? key : code.replace("Key", "")).toLowerCase();
  if (letter === "z") return shiftKey ? "redo" : "undo";
  return letter === "y" && ctrlKey ? "redo" : undefined;
}

/** Undo and Redo. They take the place of the browser's own, which knows nothing of what a button has changed. */
export class UndoButtons {
  constructor(private readonly history: WorkHistory) {
    const take = (event: Event, direction: Direction | undefined): void => {
      if (!direction) return;
      event.preventDefault();
      history[direction]();
    };
    onClick("undo", () => history.undo());
    onClick("redo", () => history.redo());
    document.addEventListener("keydown", (event) => take(event, directionOf(event)));
    document.addEventListener("beforeinput", (event) => take(event, INPUT_TYPES[event.inputType]));
  }

  showWork(): void {
    const { undoLabel, redoLabel } = this.history;
    Object.assign(byId("undo"), { disabled: !undoLabel, title: undoLabel ? `Undo: ${undoLabel}` : "" });
    Object.assign(byId("redo"), { disabled: !redoLabel, title: redoLabel ? `Redo: ${redoLabel}` : "" });
  }
}
