import type { Numbered, Task, Update } from "../messages.ts";
import { prepareInSteps } from "./prepare.ts";

let latest = 0;
let queue = Promise.resolve();

async function perform({ id, body: task }: Numbered<Task>): Promise<void> {
  if (id !== latest) return;
  const send = (body: Update): void => postMessage({ id, body } satisfies Numbered<Update>);
  send({ type: "progress" });
  for await (const update of prepareInSteps(task)) {
    send(update);
    // Lets in the message of a newer task.
    await new Promise((resolve) => setTimeout(resolve));
    if (id !== latest) return;
  }
  send({ type: "done" });
}

addEventListener("message", ({ data }: MessageEvent<Numbered<Task>>) => {
  latest = data.id;
  queue = queue.then(() => perform(data));
});
