import { random } from "../test/support/batches.ts";

export type Shape = "flat" | "nested";

const FIRST = ["Ada", "Bruno", "Chen", "Dara", "Emil", "Farah", "Goran", "Hana", "Ivo", "Jun", "Kemal", "Lena"];
const CITIES = ["Lisbon", "Oslo", "Nairobi", "Quito", "Hanoi", "Perth", "San Jose", "Cape Town"];
const WORDS = ["late", "gift", "repeat", "bulk", "fragile", "express", "return", "trial", "partner", "rush"];

/**
 * Seeded records, each with an email and an IP address. Flat ones have eight fields; nested ones have optional
 * fields and inner arrays.
 */
export function recordMaker(shape: Shape, seed = 1): (id: number) => object {
  const next = random(seed);
  const below = (bound: number): number => Math.floor(next() * bound);
  const pick = (choices: string[]): string => choices[below(choices.length)];
  const email = (): string => `${pick(FIRST).toLowerCase()}.${below(100_000)}@example.com`;
  const ip = (): string => `${11 + below(100)}.${below(256)}.${below(256)}.${1 + below(254)}`;
  const time = (): string => new Date(1_700_000_000_000 + below(50_000_000) * 1000).toISOString();
  const price = (): number => below(100_000) / 100;
  if (shape === "flat") {
    return (id) => ({
      id,
      title: `${pick(WORDS)} ${pick(WORDS)} order`,
      email: email(),
      ip: ip(),
      region: pick(CITIES),
      total: price(),
      active: next() < 0.7,
      created: time(),
    });
  }
  return (id) => ({
    id,
    status: pick(["open", "paid", "shipped", "failed"]),
    created: time(),
    user: {
      login: pick(FIRST),
      email: email(),
      ...(next() < 0.5 && { plan: { tier: below(4), trial: next() < 0.2 } }),
    },
    client: { ip: ip(), region: pick(CITIES) },
    tags: Array.from({ length: below(4) }, () => pick(WORDS)),
    items: Array.from({ length: 1 + below(3) }, () => ({
      sku: `SKU-${below(9000)}`,
      qty: 1 + below(5),
      price: price(),
    })),
    ...(next() < 0.3 && { note: `${pick(WORDS)}, then ${pick(WORDS)}: see ticket ${below(9999)}` }),
    trace: below(2 ** 31).toString(16),
  });
}

export function records(shape: Shape, count: number): object[] {
  const make = recordMaker(shape);
  return Array.from({ length: count }, (_, id) => make(id));
}

/** About this many bytes of minified JSON. */
export function recordsOfSize(shape: Shape, bytes: number): object[] {
  return records(shape, Math.round(bytes / (JSON.stringify(records(shape, 2000)).length / 2000)));
}
