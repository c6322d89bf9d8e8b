import { type MethodCall, serveReplica } from "../node/proxy-workers/replica.ts";
import type { Setup } from "../node/proxy-workers/setup.ts";
import type { Service } from "../node/workers/services.ts";
import { copyMessageTask } from "./server-messages.ts";

/** Protects the large messages of a server. */
export const serve = (setup: Setup): Promise<Service<MethodCall, unknown>> => serveReplica(setup, copyMessageTask);
