const MAX_COPIED_LENGTH = 1000;
const BATCH_LINES = 512;

/** `join` is faster, but copies the parts. That must not happen to a long one at each level of nesting. */
export function joined(parts: readonly string[], separator: string): string {
  if (parts.every((part) => part.length < MAX_COPIED_LENGTH)) return parts.join(separator);
  return parts.reduce((text, part) => text + separator + part);
}

/** Joins many texts, a batch at a time, so that each is garbage while it is still cheap to collect. */
export class Lines {
  count = 0;
  private readonly batches: string[] = [];
  private batch: string[] = [];

  constructor(private readonly separator: string) {}

  add(text: string): void {
    if (this.batch.length === BATCH_LINES) {
      this.batches.push(joined(this.batch, this.separator));
      this.batch = [];
    }
    this.batch.push(text);
    this.count++;
  }

  get text(): string {
    const last = joined(this.batch, this.separator);
    return this.batches.length === 0 ? last : joined([...this.batches, last], this.separator);
  }
}
