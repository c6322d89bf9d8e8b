import { loadFailure } from "./failure.ts";
import type { Numbered, Task, Update } from "./messages.ts";

/** How long a new task waits for the step of an old one, in milliseconds, before the worker is replaced. */
const MAX_WAIT_MS = 3000;

/** Runs one task at a time in a worker. A new task supersedes the one before, whose updates are dropped. */
export class Background {
  private worker: Worker | undefined;
  private id = 0;
  private isWorking = false;
  private watchdog: number | undefined;

  constructor(private readonly onUpdate: (update: Update) => void) {}

  run(task: Task): void {
    this.cancel();
    const message: Numbered<Task> = { id: this.id, body: task };
    // A step can't be interrupted, and a user's regular expression may never end.
    if (this.isWorking) {
      this.watchdog = window.setTimeout(() => {
        this.discard();
        this.run(task);
      }, MAX_WAIT_MS);
    }
    this.worker ??= this.spawn();
    this.worker.postMessage(message);
    this.isWorking = true;
  }

  cancel(): void {
    this.id++;
    window.clearTimeout(this.watchdog);
  }

  /** Ends the worker. A new one needs the server, and tries again what this one failed to load. */
  discard(): void {
    this.cancel();
    this.worker?.terminate();
    this.worker = undefined;
    this.isWorking = false;
  }

  private spawn(): Worker {
    const worker = new Worker("worker.js", { type: "module" });
    worker.addEventListener("message", ({ data: { id, body } }: MessageEvent<Numbered<Update>>) => {
      if (id !== this.id) return;
      window.clearTimeout(this.watchdog);
      this.isWorking = body.type !== "done";
      this.onUpdate(body);
    });
    worker.addEventListener("error", () => {
      this.discard();
      this.onUpdate({ type: "failure", stage: "page", failure: loadFailure("The page's worker") });
      this.onUpdate({ type: "done" });
    });
    return worker;
  }
}
