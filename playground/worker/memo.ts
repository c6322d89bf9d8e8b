/** Remembers results for as long as what they depend on stays the same. */
export class Memo<Result> {
  private inputs: unknown[] = [];
  private readonly results = new Map<string, Result>();

  /** @param variant Tells apart results that have the same inputs. */
  async get(inputs: unknown[], compute: () => Result | Promise<Result>, variant = ""): Promise<Result> {
    if (inputs.some((input, index) => input !== this.inputs[index])) this.results.clear();
    this.inputs = inputs;
    if (!this.results.has(variant)) this.results.set(variant, await compute());
    return this.results.get(variant) as Result;
  }
}
