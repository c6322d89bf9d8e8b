import { copyPlacesTask } from "../../providers/request/fresh-places.ts";
import type { Service } from "../workers/services.ts";
import { type MethodCall, serveReplica } from "./replica.ts";
import type { Setup } from "./setup.ts";

/** Protects the large requests of the gateway. */
export const serve = (setup: Setup): Promise<Service<MethodCall, unknown>> => serveReplica(setup, copyPlacesTask);
