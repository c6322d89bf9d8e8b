import { describe, expect, it } from "vitest";
import { createProtector } from "../../src/entries/index.ts";
import { openVault, readVaults } from "../../src/entries/node.ts";
import { fetchOn, LARGE, parsed, vaultOf } from "../support/vaults.ts";

const IN_PROSE = "Yesterday Daniel Park said no.";
const UNDER_KEY = { customer_name: "Daniel Park" };
const LATER = "path: by_Daniel_Park.txt; we saw the Park there";
const BY_WHOLE = /^path: NAME_\d+\.txt; we saw the Park there$/;
const BY_PARTS = /^path: NAME_\d+\.txt; we saw the NAME_\d+ there$/;

const pseudonymizing = (vault?) => createProtector({ mode: "pseudonymize", vault });

describe("a value in a vault", () => {
  it("is sought no further than its finding was, until a sure finding comes", () => {
    const first = pseudonymizing();
    expect(first.protect(IN_PROSE)).toBe("Yesterday NAME_1 said no.");
    expect(first.vault.toJSON().unsure).toEqual({ likely: ["NAME_1"] });
    const second = pseudonymizing(JSON.stringify(first.vault));
    for (const protector of [first, second]) {
      expect(protector.protect("We walked in Prospect Park.")).toBe("We walked in Prospect Park.");
      expect(protector.protect(LATER)).toMatch(BY_WHOLE);
      expect(protector.vault.toJSON().unsure.likely).toHaveLength(protector.vault.size);
      expect(protector.protect(UNDER_KEY)).toEqual({ customer_name: "NAME_1" });
      protector.protect(IN_PROSE);
      expect(pseudonymizing(JSON.stringify(protector.vault)).protect(LATER)).toMatch(BY_PARTS);
      expect(protector.protect(LATER)).toMatch(BY_PARTS);
    }
  });

  it("is sure where the vault doesn't say", () => {
    const vault = { format: "tamis-vault", version: 2, pseudonyms: { NAME_1: "Daniel Park" }, literals: [] };
    expect(pseudonymizing(vault).protect(LATER)).toMatch(BY_PARTS);
    expect(() => pseudonymizing({ ...vault, unsure: { guess: 1 } })).toThrow("damaged");
  });

  it.each([0, LARGE])("becomes sure for every process that shares a file of %i entries", async (size) => {
    const path = vaultOf(size);
    const [one, other] = [await fetchOn(path), await fetchOn(path)];
    await one.send(IN_PROSE);
    expect(await other.send(LATER)).toMatch(BY_WHOLE);
    await other.send(JSON.stringify(UNDER_KEY));
    expect(await one.send(LATER)).toMatch(BY_PARTS);
    expect(pseudonymizing(await readVaults([path])).protect(LATER)).toMatch(BY_PARTS);
    await other.file.update(() => {});
    expect(parsed(path).unsure?.likely ?? []).not.toContain("NAME_1");
    expect(
      Object.values(parsed(path).created)
        .flat()
        .filter((word) => word === "NAME_1"),
    ).toHaveLength(1);
    expect(other.file.vault.size).toBe(Object.keys(parsed(path).pseudonyms).length);
  });

  it("stays unsure if the update that made it sure fails", async () => {
    const file = await openVault(vaultOf(0));
    const protector = pseudonymizing(file.vault);
    await file.update(() => protector.protect(IN_PROSE));
    const failing = file.update(() => {
      protector.protect(UNDER_KEY);
      expect(protector.protect(LATER)).toMatch(BY_PARTS);
      throw new Error("Failed");
    });
    await expect(failing).rejects.toThrow("Failed");
    expect(protector.restore("NAME_1")).toBe("Daniel Park");
    expect(protector.protect(LATER)).toMatch(BY_WHOLE);
  });
});
