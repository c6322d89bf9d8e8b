import { expect } from "vitest";
import { prepare, TamisError } from "../../src/entries/index.ts";

/** Reads a damaged input whose values are all "qq". It has to give text, or an error of ours that quotes nothing. */
export async function expectTextOrRefusal(input, from) {
  const result = await prepare(input, { from }).catch((error) => {
    if (!(error instanceof TamisError)) throw error;
    return { report: { warnings: [error] } };
  });
  for (const { message } of result.report.warnings) expect(message).not.toContain("qq");
}
