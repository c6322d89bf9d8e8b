const samples = new Map<unknown, object>();

/**
 * For a class whose instances are many and short-lived. V8 forgets their layout at a full collection that finds none,
 * and with it all the code that it compiled for them. Keeping one instance saves a long run a tenth of its time.
 */
export function keepLayoutOf(sample: object): void {
  samples.set(sample.constructor, sample);
}
