import { builtin } from "./builtin.ts";

/** Flags come and go with V8's versions, and it prints an error for one that it doesn't know. */
const KNOWN_NODE = "26.";

/** Tunes V8 in every thread of the process, which the command may do and the library may not. */
export function setV8Flags(flags: string[]): void {
  if (process.versions.node.startsWith(KNOWN_NODE)) builtin("v8").setFlagsFromString(flags.join(" "));
}
