/**
 * Finds one order of keys that agrees with the orders of several objects. Mostly a new object's keys can be slotted in.
 * But `{a,c}` and `{b,c}` give `a,b,c` only by chance, so when `{b,a}` comes, all the orders are sorted anew.
 */

const MAX_SORTED_KEYS = 100;
const MAX_SORTED_ORDERS = 200;

function slottedIn(ours: readonly string[], theirs: readonly string[]): string[] | undefined {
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

/** A topological sort. */
function sortedAnew(orders: readonly (readonly string[])[]): string[] | undefined {
  const earlier = new Map<string, string[]>();
  for (const order of orders) {
    order.forEach((key, index) => {
      const keys = earlier.getOrInsert(key, []);
      if (index > 0 && !keys.includes(order[index - 1])) keys.push(order[index - 1]);
    });
  }
  const sorted = new Set<string>();
  const entered = new Set<string>();
  const place = (key: string): boolean => {
    if (entered.has(key)) return sorted.has(key);
    entered.add(key);
    return (earlier.get(key) as string[]).every(place) && sorted.add(key).size > 0;
  };
  return earlier.keys().every(place) ? [...sorted] : undefined;
}

/** @param merged The order so far, which agrees with each of `orders`. */
export function mergeKeys(
  merged: readonly string[],
  orders: readonly (readonly string[])[],
  added: readonly string[],
): string[] | undefined {
  const maySort =
    orders.length > 1 && orders.length < MAX_SORTED_ORDERS && merged.length + added.length <= 2 * MAX_SORTED_KEYS;
  return slottedIn(merged, added) ?? (maySort ? sortedAnew([...orders, added]) : undefined);
}
