const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const tasks = new Set<() => void>();

function runTasks(): void {
  for (const task of [...tasks].reverse()) {
    try {
      task();
    } catch {
      // The process is ending, and the other tasks still have to run.
    }
  }
  tasks.clear();
}

function onSignal(signal: NodeJS.Signals): void {
  // A program that handles the signal itself decides whether to end, and the exit event then runs the tasks.
  if (process.listenerCount(signal) > 1) return;
  runTasks();
  listen("off");
  process.kill(process.pid, signal);
}

/** Ours comes first, since a program's listener that was added with `once` is gone by the time that it runs. */
function listen(method: "prependListener" | "off"): void {
  const emitter: NodeJS.EventEmitter = process;
  emitter[method]("exit", runTasks);
  for (const signal of SIGNALS) emitter[method](signal, onSignal);
}

/** Runs a synchronous task if the process exits or is told to stop. The result cancels that. */
export function onExit(task: () => void): () => void {
  if (tasks.size === 0) listen("prependListener");
  tasks.add(task);
  return () => {
    if (tasks.delete(task) && tasks.size === 0) listen("off");
  };
}
