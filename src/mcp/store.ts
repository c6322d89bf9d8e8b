import { randomBytes } from "node:crypto";
import { createSizer } from "../budget/size.ts";
import type { Value } from "../value/value.ts";
import { Recent } from "./recent.ts";

const MOST_RESULTS = 32;
const MOST_CHARACTERS = 64 * 1024 * 1024;

/** The latest results that were cut, as rules and protection left them. */
export class Store {
  private readonly results = new Recent<Value>(MOST_CHARACTERS);
  /** A conversation can outlive the proxy, and its old ids must not name new results. */
  private readonly prefix = randomBytes(2).toString("hex");
  private count = 0;

  /** Gives the result's id. */
  add(value: Value): string {
    const id = `${this.prefix}-${++this.count}`;
    this.results.set(id, value, Math.max(createSizer()(value), MOST_CHARACTERS / MOST_RESULTS));
    return id;
  }

  get(id: string): Value | undefined {
    return this.results.get(id);
  }
}
