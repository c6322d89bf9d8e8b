import { zstdDecompressor } from "../node/zstd.ts";
import { type FetchOptions, makeFetch, type TamisFetch } from "../providers/create-fetch.ts";

export type { AuditRecord } from "../pipeline/audit.ts";
export type { FetchOptions, TamisFetch };

/**
 * Makes a `fetch` for a model's client. It protects what goes to the model, shrinks tool results, and restores replies.
 *
 * @example
 * const fetch = createFetch({ protector: createProtector({ mode: "pseudonymize" }), budget: 4000 });
 * const client = new OpenAI({ fetch });
 */
export function createFetch(options: FetchOptions = {}): TamisFetch {
  return makeFetch(options, zstdDecompressor);
}
