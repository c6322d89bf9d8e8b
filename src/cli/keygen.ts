import type { Command } from "commander";
import { openDestination } from "../node/destination.ts";
import { generateKey } from "../protect/cipher/cipher.ts";
import { stdout } from "./terminal.ts";

export function define(command: Command): Command {
  return command
    .description("Print a new random key, for --encrypt, --keyed and encrypted vaults.")
    .addHelpText("after", "\nExample:\n  (umask 077; tamis keygen > tamis.key)")
    .action(() => openDestination(stdout()).write(`${generateKey()}\n`));
}
