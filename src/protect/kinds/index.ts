import type { Kind } from "./kind.ts";
import { KINDS } from "./list.ts";

export const KIND_NAMES: readonly string[] = KINDS.map((kind) => kind.name);

const BY_NAME = new Map(KINDS.map((kind) => [kind.name, kind]));

/** A built-in kind, or else one that the user has made up, of which nothing is known but its name. */
export function kindNamed(name: string): Kind {
  return BY_NAME.get(name) ?? { name, keys: { certain: "" }, fits: () => true, spreads: () => true, extent: "all" };
}

export const isSecret = (name: string): boolean => BY_NAME.get(name)?.isSecret === true;
