interface Entry<T> {
  price: number;
  arrival: number;
  item: T;
}

const precedes = <T>(a: Entry<T>, b: Entry<T>): boolean =>
  a.price < b.price || (a.price === b.price && a.arrival < b.arrival);

/** A binary heap that gives the cheapest item first, and equals in their order of arrival. */
export class PriceQueue<T> {
  private readonly heap: Entry<T>[] = [];
  private arrivals = 0;

  /** Infinity when empty. */
  get lowestPrice(): number {
    return this.heap[0]?.price ?? Number.POSITIVE_INFINITY;
  }

  push(price: number, item: T): void {
    const { heap } = this;
    const entry = { price, arrival: this.arrivals++, item };
    let at = heap.length;
    while (at > 0 && precedes(entry, heap[(at - 1) >> 1])) {
      heap[at] = heap[(at - 1) >> 1];
      at = (at - 1) >> 1;
    }
    heap[at] = entry;
  }

  pop(): T | undefined {
    const { heap } = this;
    const first = heap[0];
    const entry = heap.pop();
    if (!entry || entry === first) return entry?.item;
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
      if (!precedes(heap[child], entry)) break;
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = entry;
    return first.item;
  }
}
