import { builtin } from "./builtin.ts";

let collect: (() => void) | undefined;

/** V8 hands out its collector only to a context that is made while this flag is on. */
function collector(): () => void {
  if (globalThis.gc) return globalThis.gc;
  builtin("v8").setFlagsFromString("--expose-gc");
  const gc = builtin("vm").runInNewContext("globalThis.gc");
  builtin("v8").setFlagsFromString("--no-expose-gc");
  return gc ?? (() => {});
}

/** Stops the whole process for a moment, which the command may do and the library may not. */
export function collectGarbage(): void {
  collect ??= collector();
  collect();
}
