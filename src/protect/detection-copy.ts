import type { ProtectorOptions, ProtectSection } from "./options.ts";

/** Each thread indexes the user's own values again, which takes time and memory. */
const MAX_COPIED_VALUES = 50_000;

function copyByKind<Item>(
  lists: Readonly<Record<string, unknown>>,
  copy: (item: unknown) => Item,
): Record<string, Item[]> {
  return Object.fromEntries(Object.entries(lists).map(([kind, list]) => [kind, [list ?? []].flat().map(copy)]));
}

/** The options that decide what is found, as they are now, whatever becomes of the caller's objects. */
export function detectionOf(options: ProtectorOptions): ProtectSection | undefined {
  const { key: _key, vault: _vault, modes: _modes, hints: _hints, ...settings } = options;
  const { detect, languages, patterns = {}, keys = {}, values = {} } = settings;
  if (Object.values(values).reduce((count, list) => count + list.length, 0) > MAX_COPIED_VALUES) return undefined;
  return {
    ...settings,
    detect: detect && [...detect],
    languages: languages && [...languages],
    patterns: copyByKind(patterns, (pattern) => pattern as string | RegExp),
    keys: copyByKind(keys, String),
    values: copyByKind(values, String),
    ignorePaths: options.ignorePaths?.map(String),
    ignoreValues: options.ignoreValues?.map(String),
  };
}
