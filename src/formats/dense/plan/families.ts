/**
 * Sorts objects into families that one shape can serve. Those with the same keys under the same key make a group. The
 * commonest group starts a family, and each later one joins the most alike whose order of keys agrees with its own:
 * `{id,name}` and `{id,note,name}` make a family, and `{name,id}` another.
 */

import { mergeKeys } from "./key-order.ts";
import { tagOf } from "./names.ts";
import { type Container, timesWritten } from "./node.ts";

/** Objects that are alike enough for one shape. Each one's keys are among `keys`, in the same order. */
export interface Family {
  keys: readonly string[];
  members: Container[];
}

interface Group extends Family {
  /** The key that its members stand under. */
  key: string;
  /** What all the members say that they are. */
  tag?: string;
  weight: number;
  /** The orders of its members' keys. */
  orders: (readonly string[])[];
  /** How many keys it began with, which bounds how many it may gain. */
  width: number;
}

/** The share of their keys that two groups must have in common: less if rare or narrow, more if of two kinds. */
const MIN_LIKENESS = 0.6;
const MIN_RARE_LIKENESS = 0.4;
const MIN_STRANGER_LIKENESS = 0.85;
const MIN_NARROW_LIKENESS = 0.25;
const MIN_USUAL_OBJECTS = 4;
const MIN_WIDE_KEYS = 8;
const MAX_NARROW_KEYS = 7;
/** From this many objects on, those under one key get their own shape, and so their own name. */
const MIN_COMMON_OBJECTS = 8;
/** A group is compared with the first few families that have one of its first few keys, which keeps this linear. */
const MAX_COMPARED_FAMILIES = 8;

/** The objects with the same keys under the same key, the commonest first. */
function groupsOf(containers: readonly Container[]): Group[] {
  const groups: Group[] = [];
  const known = new Map<readonly string[], Map<string, Group>>();
  for (const node of containers) {
    const { keys } = node;
    if (keys.length === 0) continue;
    const { key } = node.site;
    const byKey = known.getOrInsertComputed(keys, () => new Map());
    let group = byKey.get(key);
    if (!group) {
      group = { keys, members: [], key, orders: [keys], weight: 0, width: keys.length };
      byKey.set(key, group);
      groups.push(group);
    }
    group.members.push(node);
    group.weight += timesWritten(node);
  }
  for (const group of groups) group.tag = tagOf(group.members);
  return groups.sort((a, b) => b.weight - a.weight);
}

function likenessNeeded(group: Group, family: Group): number {
  if (group.tag && family.tag && group.tag !== family.tag) return MIN_STRANGER_LIKENESS;
  const isNarrow = group.width + family.keys.length <= MAX_NARROW_KEYS;
  if (group.key === family.key && isNarrow) return MIN_NARROW_LIKENESS;
  if (group.key === family.key) return group.weight < MIN_USUAL_OBJECTS ? MIN_RARE_LIKENESS : MIN_LIKENESS;
  if (group.weight < MIN_USUAL_OBJECTS) return MIN_LIKENESS;
  return group.weight >= MIN_COMMON_OBJECTS && group.width < MIN_WIDE_KEYS
    ? Number.POSITIVE_INFINITY
    : MIN_STRANGER_LIKENESS;
}

function bestMatch(group: Group, candidates: Iterable<Group>): { family: Group; keys: string[] } | undefined {
  let best: { family: Group; keys: string[] } | undefined;
  let highest = 0;
  for (const family of candidates) {
    const least = likenessNeeded(group, family);
    if (Math.min(group.width, family.keys.length) < least * Math.max(group.width, family.width)) continue;
    const keys = mergeKeys(family.keys, family.orders, group.keys);
    if (!keys || keys.length > 2 * family.width + (group.key === family.key ? 10 : 2)) continue;
    // The rare keys that a family has gained don't make it less like an object that lacks them.
    const gained = group.key === family.key ? family.keys.length - family.width : 0;
    const likeness = (family.keys.length + group.width - keys.length) / Math.max(keys.length - gained, group.width);
    const score = likeness + (group.key === family.key ? 0.5 : 0) + (group.tag === family.tag ? 0.5 : 0);
    if (likeness >= least && score > highest) [best, highest] = [{ family, keys }, score];
  }
  return best;
}

/** Sorts every object into a family. One that may hold the others' members comes before them. */
export function familiesOf(containers: readonly Container[]): Family[] {
  const families: Group[] = [];
  const index = new Map<string, Group[]>();
  for (const group of groupsOf(containers)) {
    const entries = group.keys
      .slice(0, MAX_COMPARED_FAMILIES / 2)
      .flatMap((key) => [key, `${group.key.slice(0, 40)}\n${key}`]);
    const match = bestMatch(group, new Set(entries.flatMap((entry) => index.get(entry) ?? [])));
    if (match) {
      match.family.keys = match.keys;
      match.family.orders.push(group.keys);
      if (match.family.tag !== group.tag) match.family.tag = undefined;
      for (const member of group.members) match.family.members.push(member);
      continue;
    }
    families.push(group);
    for (const entry of entries) {
      const listed = index.get(entry) ?? [];
      if (listed.length < MAX_COMPARED_FAMILIES) index.set(entry, [...listed, group]);
    }
  }
  for (const family of families) family.members.sort((a, b) => a.id - b.id);
  const lastId = ({ members }: Family): number => members[members.length - 1].id;
  return families.sort((a, b) => lastId(b) - lastId(a));
}
