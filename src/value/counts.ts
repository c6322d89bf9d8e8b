/** How often each member stands, in the order of their first places. */
export function countsOf<Member>(members: Iterable<Member>): Map<Member, number> {
  const counts = new Map<Member, number>();
  for (const member of members) counts.set(member, (counts.get(member) ?? 0) + 1);
  return counts;
}

/** The members of `after` that `before` has fewer of. */
export function added<Member>(before: Iterable<Member>, after: Iterable<Member>): Member[] {
  const had = countsOf(before);
  return [...countsOf(after)].filter(([member, count]) => count > (had.get(member) ?? 0)).map(([member]) => member);
}
