import { createRequire } from "node:module";

interface Builtins {
  crypto: typeof import("node:crypto");
  os: typeof import("node:os");
  tty: typeof import("node:tty");
  v8: typeof import("node:v8");
  vm: typeof import("node:vm");
}

/** Loads one of Node's modules on first use, since a small run needs none of them and starts sooner without. */
export function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] {
  return createRequire(process.execPath)(`node:${name}`);
}
