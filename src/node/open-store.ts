import { FileStore } from "./file-store.ts";
import type { ManagedStore, StoreOptions } from "./managed-store.ts";
import { isDatabaseUrl } from "./postgres/url.ts";

/** @param place A file's path, or a database's URL. */
export async function openStore(place: string, options: StoreOptions): Promise<ManagedStore> {
  if (!isDatabaseUrl(place)) return new FileStore(place, options);
  const { PostgresStore } = await import("./postgres/postgres-store.ts");
  return PostgresStore.open(place, options);
}
