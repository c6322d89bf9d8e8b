// Changes to the lists `values` and `ignoreValues`. A value is never in both, since `ignoreValues` would win.
import type { ProtectSection } from "../src/protect/options.ts";

type Listed = readonly (string | number)[];

const folded = (value: string | number): string => String(value).normalize().toLowerCase();
const others = (list: Listed, value: string): Listed => list.filter((item) => folded(item) !== folded(value));

function withLists(section: ProtectSection, byKind: Record<string, Listed>, ignoreValues: Listed): ProtectSection {
  const { values: _, ignoreValues: __, ...rest } = section;
  const values = Object.entries(byKind).filter(([, list]) => list.length > 0);
  return {
    ...rest,
    ...(values.length > 0 && { values: Object.fromEntries(values) }),
    ...(ignoreValues.length > 0 && { ignoreValues }),
  };
}

export function withHiddenValue(section: ProtectSection, kind: string, value: string): ProtectSection {
  const { values = {}, ignoreValues = [] } = section;
  const list = [...new Set([...(values[kind] ?? []), value])];
  return withLists(section, { ...values, [kind]: list }, others(ignoreValues, value));
}

export function withVisibleValue(section: ProtectSection, value: string): ProtectSection {
  const { values = {}, ignoreValues = [] } = section;
  const rest = Object.entries(values).map(([kind, list]) => [kind, others(list, value)]);
  return withLists(section, Object.fromEntries(rest), [...others(ignoreValues, value), value]);
}
