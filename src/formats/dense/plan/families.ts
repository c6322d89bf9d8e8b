import type { Node, Site } from "./graph.ts";
import { tagOf } from "./names.ts";
import { timesWritten } from "./sharing.ts";

/** Objects that are alike enough for one shape. Each one's keys are among `keys`, in the same order. */
export interface Family {
  keys: readonly string[];
  members: Node[];
  /** What all the members say that they are. */
  tag?: string;
}

interface Group extends Family {
  /** The key that its members stand under. */
  key: string;
  weight: number;
  /** How many keys it began with, which bounds how many it may gain. */
  width: number;
}

/** The share of their keys that two groups must have in common: less if rare or narrow, more if of two kinds. */
const LIKENESS = 0.6;
const RARE_LIKENESS = 0.4;
const STRANGER_LIKENESS = 0.85;
const NARROW_LIKENESS = 0.25;
const RARE = 4;
const NARROW = 7;
/** From this many objects on, those under one key get their own shape, and so their own name. */
const COMMON = 8;
/** A group is compared with the first few families that have one of its first few keys, which keeps this linear. */
const REACH = 8;

/** One order that keeps both orders, if there is one. */
function mergeKeys(ours: readonly string[], theirs: readonly string[]): string[] | undefined {
  const places = new Map(ours.map((key, index) => [key, index]));
  const merged: string[] = [];
  let next = 0;
  for (const key of theirs) {
    const place = places.get(key);
    if (place === undefined) merged.push(key);
    else if (place < next) return undefined;
    else while (next <= place) merged.push(ours[next++]);
  }
  return merged.concat(ours.slice(next));
}

/** The objects with the same keys under the same key, the commonest first. */
function groupsOf(containers: readonly Node[]): Group[] {
  const groups: Group[] = [];
  const known = new Map<readonly string[], Map<string, Group>>();
  for (const node of containers) {
    const { keys } = node;
    if (keys.length === 0) continue;
    const { key } = node.site as Site;
    const byKey = known.get(keys) ?? new Map<string, Group>();
    let group = byKey.get(key);
    if (!group) {
      group = { keys, members: [], key, weight: 0, width: keys.length };
      known.set(keys, byKey.set(key, group));
      groups.push(group);
    }
    group.members.push(node);
    group.weight += timesWritten(node);
  }
  for (const group of groups) group.tag = tagOf(group.members);
  return groups.sort((a, b) => b.weight - a.weight);
}

function likenessNeeded(group: Group, family: Group): number {
  if (group.tag && family.tag && group.tag !== family.tag) return STRANGER_LIKENESS;
  const isNarrow = group.width + family.keys.length <= NARROW;
  if (group.key === family.key) return isNarrow ? NARROW_LIKENESS : group.weight < RARE ? RARE_LIKENESS : LIKENESS;
  if (group.weight < RARE) return LIKENESS;
  return group.weight >= COMMON && group.width < COMMON ? Number.POSITIVE_INFINITY : STRANGER_LIKENESS;
}

function bestMatch(group: Group, candidates: Iterable<Group>): { family: Group; keys: string[] } | undefined {
  let best: { family: Group; keys: string[] } | undefined;
  let highest = 0;
  for (const family of candidates) {
    const least = likenessNeeded(group, family);
    if (Math.min(group.width, family.keys.length) < least * Math.max(group.width, family.keys.length)) continue;
    const keys = mergeKeys(family.keys, group.keys);
    if (!keys || keys.length > 2 * family.width + 2) continue;
    const likeness = (family.keys.length + group.width - keys.length) / keys.length;
    const score = likeness + (group.key === family.key ? 0.5 : 0) + (group.tag === family.tag ? 0.5 : 0);
    if (likeness >= least && score > highest) [best, highest] = [{ family, keys }, score];
  }
  return best;
}

/** Sorts every object into a family. One that may hold the others' members comes before them. */
export function familiesOf(containers: readonly Node[]): Family[] {
  const families: Group[] = [];
  const index = new Map<string, Group[]>();
  for (const group of groupsOf(containers)) {
    const entries = group.keys.slice(0, REACH / 2).flatMap((key) => [key, `${group.key.slice(0, 40)}\n${key}`]);
    const match = bestMatch(group, new Set(entries.flatMap((entry) => index.get(entry) ?? [])));
    if (match) {
      match.family.keys = match.keys;
      if (match.family.tag !== group.tag) match.family.tag = undefined;
      for (const member of group.members) match.family.members.push(member);
      continue;
    }
    families.push(group);
    for (const entry of entries) {
      const listed = index.get(entry) ?? [];
      if (listed.length < REACH) index.set(entry, [...listed, group]);
    }
  }
  for (const family of families) family.members.sort((a, b) => a.id - b.id);
  const lastId = ({ members }: Family): number => members[members.length - 1].id;
  return families.sort((a, b) => lastId(b) - lastId(a));
}
