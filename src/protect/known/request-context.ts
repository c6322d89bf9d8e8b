import type { Engine } from "../engine.ts";
import type { HomeFolders } from "./home-folders.ts";
import type { Surroundings } from "./products.ts";

/** What a request to a model shows of the text that is being protected. */
export interface RequestContext extends Surroundings {
  homes: HomeFolders;
}

const running = new WeakMap<Engine, RequestContext>();

/** Runs synchronous work, in which each of an engine's scopes has this context. */
export function inRequest<T>(engine: Engine, context: RequestContext, work: () => T): T {
  running.set(engine, context);
  try {
    return work();
  } finally {
    running.delete(engine);
  }
}

export const requestContextOf = (engine: Engine): RequestContext | undefined => running.get(engine);
