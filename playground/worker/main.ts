import { createProtector } from "../../src/protect/protector.ts";
import { failureOf } from "../failure.ts";
import { longText, type Numbered, type RestoreTask, type Task, type Update } from "../messages.ts";
import { prepareInSteps } from "./prepare.ts";

let latest = 0;
let queue = Promise.resolve();

async function* restoreInSteps({ reply, vault }: RestoreTask): AsyncGenerator<Update> {
  const unknown = new Set<string>();
  const protector = createProtector({ vault: await vault.text() });
  const text = protector.restore(reply, { onUnknown: (pseudonym) => unknown.add(pseudonym) });
  yield { type: "restored", text: longText(text), unknown: [...unknown] };
}

async function perform({ id, body: task }: Numbered<Task>): Promise<void> {
  if (id !== latest) return;
  const send = (body: Update): void => postMessage({ id, body } satisfies Numbered<Update>);
  send({ type: "progress" });
  try {
    for await (const update of task.type === "prepare" ? prepareInSteps(task) : restoreInSteps(task)) {
      send(update);
      // Lets in the message of a newer task.
      await new Promise((resolve) => setTimeout(resolve));
      if (id !== latest) return;
    }
  } catch (error) {
    send({ type: "failure", stage: "output", failure: failureOf(error) });
  }
  send({ type: "done" });
}

addEventListener("message", ({ data }: MessageEvent<Numbered<Task>>) => {
  latest = data.id;
  queue = queue.then(() => perform(data));
});
