import { afterEach, describe, expect, it, vi } from "vitest";
import { engineOf } from "../../src/protect/engine.ts";
import { createProtector } from "../../src/protect/protector.ts";
import { KEY } from "./samples.ts";

const pseudonymizer = (options = {}) => createProtector({ mode: "pseudonymize", ...options });

afterEach(() => vi.useRealTimers());

describe("a user's protector", () => {
  it("numbers from 1, and knows and restores only that user's values", () => {
    const protector = pseudonymizer();
    const [ann, bo] = [protector.forUser("ann"), protector.forUser("bo")];
    expect(ann.protect({ surname: "Zorvath", note: "see EMAIL_1" })).toEqual({
      surname: "NAME_1",
      note: "see EMAIL_1",
    });
    expect(bo.protect([{ surname: "Quillfeather" }, "zorvath", "b@example.com"])).toEqual([
      { surname: "NAME_1" },
      "zorvath",
      "EMAIL_1",
    ]);
    expect(protector.forUser("ann").protect("ask Zorvath")).toBe("ask NAME_1");
    expect([ann, bo, protector].map((one) => one.restore("NAME_1"))).toEqual(["Zorvath", "Quillfeather", "NAME_1"]);
    expect([ann, bo, protector].map(({ vault }) => vault.size)).toEqual([1, 2, 3]);
  });

  it("has the same keyed pseudonyms as any other, and restores only its own", () => {
    const protector = pseudonymizer({ keyed: true, key: KEY, vault: createProtector().vault });
    const [ann, bo] = [protector.forUser("ann"), protector.forUser("bo")];
    const pseudonym = ann.protect("a@example.com");
    expect([ann.restore(pseudonym), bo.restore(pseudonym)]).toEqual(["a@example.com", pseudonym]);
    expect(bo.protect("a@example.com")).toBe(pseudonym);
  });

  it("has the settings that the protector was made with, and shares what they were compiled to", () => {
    const options = { mode: "pseudonymize", modes: { ip: "mask" }, values: { client: ["Blue Heron"] } };
    const protector = createProtector(options);
    options.modes.ip = "pseudonymize";
    expect(protector.forUser("ann").protect("Blue Heron at 203.0.113.9")).toBe("CLIENT_1 at ***");
    for (const part of ["finder", "listed", "ignoredPaths"]) {
      expect(engineOf(protector.forUser("ann"))[part]).toBe(engineOf(protector)[part]);
    }
  });

  it("can't be turned into another user's", () => {
    const ann = pseudonymizer().forUser("ann");
    expect(ann.forUser("ann")).toBe(ann);
    for (const own of [ann, pseudonymizer({ vault: ann.vault })])
      expect(() => own.forUser("bo")).toThrow(/second user/);
  });

  it("takes an id of 256 characters that are two UTF-16 units each", () => {
    expect(pseudonymizer().forUser("😀".repeat(256)).protect("a@example.com")).toBe("EMAIL_1");
  });

  it.each([undefined, null, "", 7, "x".repeat(257), "😀".repeat(257)])("is refused for the id %j", (id) => {
    expect(() => pseudonymizer().forUser(id)).toThrow(/^forUser takes a user's id: a string of 1 to 256 characters.$/);
  });
});

describe("a vault with users", () => {
  it("is serialized with each entry's user and time, and the unnamed user's at the top", () => {
    vi.useFakeTimers({ now: new Date("2030-01-02T03:04:05.678Z") });
    const protector = pseudonymizer();
    protector.protect("a@example.com");
    protector.forUser("ann").protect("b@example.com, not email_7");
    vi.advanceTimersByTime(1000);
    protector.forUser("ann").protect("c@example.com");
    protector.forUser("idle").protect("nothing");
    const ann = {
      pseudonyms: { EMAIL_1: "b@example.com", EMAIL_2: "c@example.com" },
      literals: ["email_7"],
      created: { "2030-01-02T03:04:05Z": ["email_7", "EMAIL_1"], "2030-01-02T03:04:06Z": ["EMAIL_2"] },
    };
    const head = { format: "tamis-vault", version: 2 };
    const own = {
      pseudonyms: { EMAIL_1: "a@example.com" },
      literals: [],
      created: { "2030-01-02T03:04:05Z": ["EMAIL_1"] },
    };
    expect(protector.vault.toJSON()).toEqual({ ...head, ...own, users: { ann } });
    expect(protector.forUser("ann").vault.toJSON()).toEqual({ ...head, ...ann });
    vi.advanceTimersByTime(60_000);
    const reopened = pseudonymizer({ vault: JSON.stringify(protector.vault) }).vault.toJSON();
    expect(reopened.created).toEqual(own.created);
    expect(reopened.users.ann.created["2030-01-02T03:04:06Z"]).toEqual(["EMAIL_2"]);
  });

  it("keeps any id apart from any other", () => {
    const ids = ["__proto__", "constructor", "toJSON", "0", "undefined", "Ann", "ann", " ann", "é\n\ud800"];
    const protector = pseudonymizer();
    for (const [n, id] of ids.entries()) protector.forUser(id).protect(`u${n}@example.com`);
    for (const vault of [JSON.stringify(protector.vault), protector.vault.toJSON()]) {
      const reopened = pseudonymizer({ vault });
      expect(ids.map((id) => reopened.forUser(id).restore("EMAIL_1"))).toEqual(ids.map((_, n) => `u${n}@example.com`));
      expect(reopened.restore("EMAIL_1")).toBe("EMAIL_1");
    }
  });

  it.each([{ users: [] }, { users: { ann: null } }, { users: { ann: { pseudonyms: {} } } }, { created: { soon: [] } }])(
    "is refused when it has %j",
    (fault) => {
      const vault = { format: "tamis-vault", version: 2, pseudonyms: {}, literals: [], ...fault };
      expect(() => pseudonymizer({ vault })).toThrow(/damaged/);
    },
  );

  it("is as it was once additions are taken back, and still knows the words that they shared with older ones", () => {
    const protector = pseudonymizer();
    const ann = protector.forUser("ann");
    ann.protect({ full_name: "Zorvath Quillfeather" });
    const before = JSON.stringify(protector.vault);
    ann.protect([{ full_name: "Zorvath Brandisco" }, "EMAIL_1 and a@example.com"]);
    ann.protect("This makes the index catch up.");
    ann.vault.truncate(1);
    expect(JSON.stringify(protector.vault)).toBe(before);
    expect(ann.protect("ask zorvath or brandisco at b@example.com")).toBe("ask NAME_2 or brandisco at EMAIL_1");
  });
});
