export { type PrepareFileOptions, prepareFile } from "../node/prepare-file.ts";
export { openVault, readVaults, type VaultFile } from "../node/vault-file.ts";
