/** The program of a worker thread: it starts one service, and answers its requests in their order. */
import { enableCompileCache } from "node:module";
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { buffersIn, failureOf, type Reply, type Start } from "./messages.ts";
import { SERVICES, type Service, type ServiceName } from "./services.ts";

type Serve = (setup: unknown) => Service<unknown, unknown> | Promise<Service<unknown, unknown>>;

async function start({ service, setup, compileCache }: Start): Promise<Service<unknown, unknown>> {
  if (compileCache) enableCompileCache(compileCache);
  const { serve } = await SERVICES[service as ServiceName]();
  return (serve as Serve)(setup);
}

const port = parentPort as MessagePort;
const started = start(workerData);
// A failure to start is told in the reply to each request.
let previous: Promise<unknown> = started.catch(() => {});

async function reply(request: unknown): Promise<void> {
  try {
    const service = await started;
    const answer = await service(request);
    port.postMessage({ answer } satisfies Reply, service.movesBytes ? buffersIn(answer) : []);
  } catch (error) {
    port.postMessage({ failure: failureOf(error) } satisfies Reply);
  }
}

port.on("message", (request: unknown) => {
  previous = previous.then(() => reply(request));
});
