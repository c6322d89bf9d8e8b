/** Finds the records of a family that are better off with a shape of their own. */

import type { Table } from "./fields.ts";
import { declaredTokens } from "./nesting.ts";
import { type Container, hasKeys, type Node } from "./node.ts";
import type { Shape } from "./shape.ts";

const MAX_WRAPPER_KEYS = 4;
const MIN_PART_RECORDS = 3;

/**
 * Small objects around records of several kinds, such as `{url,resource}`, in a group for each kind. Each group's shape
 * can then take the record apart. Rare kinds stay together.
 */
export function splitWrappers(records: Container[]): Container[][] {
  const [{ keys, children }] = records;
  const place = children.findLastIndex(hasKeys);
  if (keys.length > MAX_WRAPPER_KEYS || place < 0) return [records];
  const index = children.reduce(
    (best, child, at) => (hasKeys(child) && child.keys.length > (children[best] as Container).keys.length ? at : best),
    place,
  );
  const groups = Map.groupBy(records, (record) => {
    const inner = record.keys === keys ? record.children[index] : undefined;
    return inner && hasKeys(inner) && inner.keys.length > MAX_WRAPPER_KEYS && !inner.isShared
      ? inner.family
      : undefined;
  });
  const all = [...groups.values()];
  const common = all.filter((group) => group.length >= MIN_PART_RECORDS);
  const kinds = common.filter((group) => group !== groups.get(undefined));
  if (kinds.length < 2) return [records];
  return [...common, all.filter((group) => group.length < MIN_PART_RECORDS).flat()];
}

/** The records that have to give several templates' values by name, where a shape for their own form would cost less. */
export function otherForm(shape: Shape, { records, weights, prices }: Table): Container[] {
  const templated = shape.derived.filter(({ role, template }) => role === "name" && template);
  if (templated.length < 2) return [];
  let wasted = 0;
  const others = records.filter(({ cells }, row) => {
    const misfits = templated.filter(({ index }) => cells[index]?.kind === "string");
    if (misfits.length < 2) return false;
    // Their own shape needs its name, and the part that differs once.
    const tokens = misfits.map(({ key, index }) => prices.ofKey(key) + prices.ofUse(cells[index] as Node));
    wasted += weights[row] * (tokens.reduce((sum, each) => sum + each) - Math.min(...tokens) / 2 - 4);
    return true;
  });
  const isWorthIt =
    others.length >= 2 && others.length <= records.length - 2 && wasted > 1.5 * declaredTokens(shape.fields, prices);
  return isWorthIt ? others : [];
}
