import { clone, isContainer, keysOf } from "../../src/value/value.ts";
import { objectOf } from "./arbitraries.ts";

/** A small seeded generator of numbers in [0, 1). */
export function random(seed) {
  let state = seed >>> 0;
  return () => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return state / 2 ** 32;
  };
}

/** Feeds a copy of `value` to a sink, opening containers and cutting batches at random. */
export function feedInBatches(value, sink, seed) {
  const next = random(seed);
  const feed = (container, key) => {
    const isArray = Array.isArray(container);
    let pending = [];
    const flush = () => {
      sink.batch(isArray ? pending.map(([, item]) => item) : objectOf(pending), 1);
      pending = [];
    };
    sink.open(isArray ? "array" : "object", key);
    for (const name of isArray ? container.keys() : keysOf(container)) {
      if (isContainer(container[name]) && next() < 0.4) {
        flush();
        feed(container[name], isArray ? undefined : name);
      } else {
        pending.push([name, container[name]]);
        if (next() < 0.5) flush();
      }
    }
    flush();
    sink.close();
  };
  if (isContainer(value)) feed(clone(value), undefined);
  else sink.whole(value);
}
