import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createProtector } from "../../src/protect/protector.ts";
import { runs } from "../support/arbitraries.ts";
import { LABELLED, PW } from "./labelled-texts.ts";
import { fake } from "./samples.ts";
import { CARRIERS } from "./wrappings.ts";

const protector = createProtector();
const plain = (marked) => marked.replace(/[⟦⟧]/g, "");
const masked = (marked) => marked.replace(/⟦[^⟧]*⟧/g, "***");
const expectMasked = (marked) => expect(protector.protect(plain(marked))).toBe(masked(marked));

describe("a margin that may be the start of its line", () => {
  const SPANNING = [
    `INSERT INTO users (id, password) VALUES\n(1, '${PW}');`,
    `password: |\n  ${PW}\nport: 1`,
    `id,password,plan\nu1,${PW},basic`,
    `<db>\n  <password>\n    ${PW}\n  </password>\n</db>`,
    "Ship to:\n⟦418 Larkspur Lane⟧\n⟦Springfield, IL 62704⟧",
    "kind: Secret\ndata:\n  url: ⟦ZmFrZQ==⟧",
  ];
  const MARGINS = {
    "grep -n": (index) => `${index + 9}${index ? "-" : ":"}`,
    "numbers and a space": (index) => `${index + 9} `,
    "a file's name": () => "conf/app.yml:",
    "signs with no hunk": () => "+",
    "numbers and a bar": (index) => `${index + 9} | `,
    "a blame": (index) => `${index ? "a1b2c3d4" : "^9f8e7d6"} (bot 2026-03-04 10:11:00 +0000 ${index + 1}) `,
    "a build's step": (index) => `#12 0.30${index} `,
    "npm's errors": () => "npm ERR! ",
    "a comment": () => "# ",
    "a level": () => "INFO:root:",
    "a program's name": () => "remote: ",
    "a pod's name": () => "[pod/web-7d9f/app] ",
    "a time, a host and a program": (index) => `Mar  4 10:15:0${index} web1 deploy: `,
    "Python's logging": (index) => `2026-03-04 10:15:0${index},123 - app.db - INFO - `,
  };

  it.each(Object.entries(MARGINS))("is read past, and stays: %s", (_, marginOf) => {
    for (const text of SPANNING)
      expectMasked(
        text
          .split("\n")
          .map((line, index) => marginOf(index) + line)
          .join("\n"),
      );
  });

  it.each([
    `id\tpassword\tplan\n1\t${PW}\tbasic\n2\t⟦sunshine⟧\tbasic`,
    `time\tpassword\tplan\n2026-03-04 10:15:00\t${PW}\tbasic`,
    `COPY users (id, password, plan) FROM stdin;\n1\t${PW}\tbasic\n2\t⟦sunshine⟧\tbasic\n\\.`,
    `note\tpassword\tplan\n\t${PW}\tbasic`,
    "⟦219-09-9999⟧\n⟦4111 1111 1111 1111⟧\n⟦+49 221 1234567⟧",
    `1\ttime\tpassword\tplan\n2\t2026-03-04T10:15:00Z\t${PW}\tbasic`,
    "⟦3 Rue Lepic\n75018 Paris⟧",
    `db.password:${PW}\ndb.user:app`,
  ])("is not taken from a table or a value: %j", expectMasked);

  it("ends what spans lines at another file or hunk", () => {
    expectMasked("a.yml:3:password:\nb.yml:9:  colour: purple");
    expectMasked("@@ -1 +1 @@\n passwords:\n@@ -9 +9 @@\n   - purple");
  });

  it("is searched itself", () => {
    expectMasked("10:15:00 [⟦ann@example.com⟧] a\n10:15:01 [⟦203.0.113.9⟧] b");
  });
});

it("reads a word diff in colours", () => {
  expectMasked("card \u001b[31m⟦4111111111111111⟧\u001b[m\u001b[32m⟦4012888888881881⟧\u001b[m");
});

describe("a value that is wrapped", () => {
  it.each([
    ["Please put the renewal on my card ", "4111 1111 1111 1111"],
    ["The refund should go to this account ", "DE89 3704 0044 0532 0130 00"],
    ["If there is a problem you can reach me on ", "+49 221 1234567"],
  ])("between its words is hidden at each of them: %s%s", (lead, value) => {
    for (const { index } of value.matchAll(/ /g)) {
      const [head, tail] = [value.slice(0, index), value.slice(index + 1)];
      for (const carry of Object.values(CARRIERS))
        expect(protector.protect(carry(`${lead}${head}\n${tail} before Friday.`))).toMatch(
          new RegExp(`${lead}\\*\\*\\*(?:[^*]+\\*\\*\\*)? before Friday`),
        );
    }
  });

  it("within a word is hidden at any width of the terminal", () => {
    const token = fake("ghp_", 36, "Fk3x9Qz");
    for (let cut = 1; cut < token.length - 2; cut++)
      expectMasked(`warning: the helper rejected the stored value ⟦${token.slice(0, cut)}\n${token.slice(cut)}⟧ again`);
  });

  it.each([
    "Send all of the figures for this quarter to ⟦ann@example.com⟧\nThanks",
    "Send all of the figures for this quarter over to\n⟦ann@example.com⟧",
    "A_RATHER_LONG_NAME_FOR_THE_DB_PASSWORD=\nPORT2=5432",
    "4111 1111\n1111 1111\n",
  ])("takes in no neighbour: %j", expectMasked);

  it("restores with its line break", () => {
    const own = createProtector({ mode: "pseudonymize" });
    const text = "> Please put the renewal on my card 4012 8888\n> 8888 1881 before Friday.";
    expect(own.protect(text)).toBe("> Please put the renewal on my card CARD_1\n> CARD_2 before Friday.");
    expect(own.restore(own.protect(text))).toBe(text);
  });
});

describe("a value under a sensitive key", () => {
  const VALUES = {
    full_name: "Dana Kellerova",
    address: "12 Elm St",
    mobile: "0171 1234567",
    card: "4111 1111 1111 1112",
    passport: "C01 X00T47",
    born: "4 March 1980",
    author: "Dana Kellerova",
    pass: "fake sunshine",
  };

  it.each(["\n", "\t", "\r\n", " \n  "])("is hidden whole with %j in it", (space) => {
    for (const [key, value] of Object.entries(VALUES)) {
      const odd = value.replace(" ", space);
      expect(protector.protect({ [key]: odd })).toEqual({ [key]: "***" });
      expect(protector.protect(`got ${JSON.stringify({ [key]: odd })}`)).toBe(`got {"${key}":"***"}`);
    }
    expect(protector.protect({ name: `Dana${space}Kellerova`, email: "d@example.com" }).name).toBe("***");
  });
});

it("gives the same result for composed and decomposed letters", async () => {
  const name = fc.constantFrom(
    "José Núñez",
    "Zoë Müller",
    "Élodie Lefèvre",
    "Dvořák",
    "Åsa Sjöström",
    "김민준",
    "ペドロ",
  );
  const sentences = [
    "Bitte Frau @ anrufen.",
    "Write to @ today.",
    "Dear @,",
    "first_name=@",
    "| Name | Email |\n| @ | a@example.com |",
  ];
  const document = fc.oneof(
    fc.tuple(fc.constantFrom(...sentences), name).map(([text, who]) => text.replace("@", who)),
    fc
      .tuple(fc.constantFrom("full_name", "prénom", "author", "name"), name)
      .map(([key, who]) => ({ [key]: who, email: "a@example.com", note: `ask ${who} now` })),
    fc.constantFrom(
      ...Object.values(LABELLED)
        .flat()
        .map(plain)
        .filter((text) => text !== text.normalize("NFD")),
    ),
  );
  const inForm = (value, form) => JSON.parse(JSON.stringify(value).normalize(form));
  const isAlike = (value) =>
    expect(inForm(protector.protect(inForm(value, "NFD")), "NFC")).toEqual(protector.protect(value));
  await fc.assert(
    fc.property(document, (value) => void isAlike(value)),
    runs(300),
  );
});

it("knows a value in either form", () => {
  const [composed, decomposed] = ["NFC", "NFD"].map((form) => "Fäke-Süß42".normalize(form));
  expect(protector.protect({ password: composed, note: `tried ${decomposed}` }).note).toBe("tried ***");
  expect(protector.protect({ password: decomposed, note: `tried ${composed}` }).note).toBe("tried ***");
});

describe("a harmless value", () => {
  it("is not known from a type's name", () => {
    const hidden = protector.protect({ "apps.secret": { object: "apps.secret", value: plain(PW) } });
    expect(hidden).toEqual({ "apps.secret": { object: "apps.secret", value: "***" } });
    for (const type of ["apps.secret", "SecretStr", "Optional[str]"])
      expect(protector.protect({ app_secret: type, types: { [type]: true }, note: `a ${type}` })).toMatchObject({
        types: { [type]: true },
        note: `a ${type}`,
      });
  });

  it("is still known where it only looks like a type's name", () => {
    for (const secret of ["MySecretKey", "AdminPassword"])
      expect(protector.protect({ client_secret: secret, note: `sign ${secret}` }).note).toBe("sign ***");
  });

  it("is not known from the words of a short one", () => {
    const own = createProtector({ values: { label: ["::1", "C++", "#7"] } });
    expect(own.protect("i += 1 in C, 7 times; ::1 in C++ is #7")).toBe("i += 1 in C, 7 times; *** in *** is ***");
  });
});

it.each([
  "login from ⟦7.0.4.3⟧",
  "host (⟦7.0.4.3⟧)",
  "Banned ⟦1.2.3.4⟧ and dns.google (⟦8.8.8.8⟧)",
  "db (⟦10.0.0.1⟧)",
  "rails ⟦7.0.4.3⟧:443",
  "⟦ann@163.com⟧ ⟦bo@1.2.example.com⟧",
  "My card number is ⟦4111 1111 1111 1112⟧, for order 4111 1111 1111 1113.",
])("still hides %j", expectMasked);

it("seeks a kind that detect names, without thorough", () => {
  const record = { username: "jdoe77" };
  expect(createProtector({ detect: ["username"] }).protect(record)).toEqual({ username: "***" });
  expect(protector.protect(record)).toEqual(record);
});
