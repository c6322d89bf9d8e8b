export type { OpenedVault } from "../node/opened-vault.ts";
export { type PrepareFileOptions, prepareFile } from "../node/prepare-file.ts";
export { openVault, readVaults } from "../node/vault-file.ts";
export type { AuditRecord } from "../pipeline/audit.ts";
export type { VaultFile } from "../pipeline/transaction.ts";
