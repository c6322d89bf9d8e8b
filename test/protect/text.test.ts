import { describe, expect, it } from "vitest";
import { textWriter } from "../../src/formats/text.ts";
import { prepare } from "../../src/pipeline/prepare.ts";
import { parseKey } from "../../src/protect/cipher/cipher.ts";
import { createProtector } from "../../src/protect/protector.ts";
import { decryptStage } from "../../src/protect/restore/decrypt-stage.ts";
import { protectStages } from "../../src/protect/stages.ts";
import { KEY, OTHER_KEY } from "./samples.ts";

const PW = ["fake", "Zq81x"].join("");
const KEY_LABEL = ["PRIVATE", "KEY"].join(" ");
const BODY = Array.from({ length: 300 }, (_, index) => `MII${index}${"fakeAb1+".repeat(7)}\n`).join("");
const PEM = `-----BEGIN ${KEY_LABEL}-----\n${BODY}-----END ${KEY_LABEL}-----\n`;
const linesOf = (text) => text.split(/(?<=\n)/);

/** What has been written after each piece, and at the end. */
function stream(makeStage, pieces) {
  const written = [];
  let text = "";
  const stage = makeStage(
    textWriter((piece) => {
      text += piece;
    }),
  );
  stage.open("array", undefined);
  for (const piece of pieces) {
    stage.batch([piece], piece.length);
    written.push(text);
  }
  stage.close();
  return { written, text };
}

const protecting =
  (options, protector = createProtector()) =>
  (next) =>
    protectStages(protector, next, { isText: true, ...options });
const LIVE = { isLive: () => true };
const LARGE = { inputBytes: 2 ** 30 };

describe("plain text", () => {
  it("is one scope however it arrives", () => {
    const pieces = [`tried ${PW}\r\n`, `password=${PW}\r\n`];
    expect(stream(protecting({}), pieces).text).toBe("tried ***\r\npassword=***\r\n");
  });

  it("passes line by line when live, with the lines before as context", () => {
    const { written } = stream(protecting(LIVE), ["password: |\n", `  ${PW}\n`, `tried: ${PW}\n`]);
    expect(written).toEqual(["password: |\n", "password: |\n  ***\n", "password: |\n  ***\ntried: ***\n"]);
  });

  it("hides a long key that arrives a line at a time", () => {
    const { text } = stream(protecting(LIVE), linesOf(`start\n${PEM}end\n`));
    expect(text).not.toContain("fakeAb1");
    expect(text).toMatch(/^start\n.*\nend\n$/s);
  });

  it.each([
    ["on one long line", "INSERT INTO `users` VALUES ", (row) => `(${row.join(",")})`, ",", "'"],
    ["on a line each", "INSERT INTO users VALUES\n", (row) => `(${row.join(",")})`, ",\n", "'"],
    ["in a COPY", "COPY users (id, note, password) FROM stdin;\n", (row) => row.join("\t"), "\n", ""],
  ])("keeps a dump's columns from window to window, with rows %s", (_, head, write, joint, quote) => {
    const dump = (password) => {
      const rows = Array.from({ length: 9000 }, (_, id) =>
        write([id, `${quote}a, (b) ${"c".repeat(id % 70)}${quote}`, quote + password(id) + quote]),
      );
      return `CREATE TABLE users (id int, note text, password text);\n${"-- remark\n".repeat(3000)}${head}${rows.join(joint)}\n`;
    };
    const pieces = dump((id) => `w${id}`).match(/.{1,50000}/gs);
    expect(stream(protecting(LARGE), pieces).text === dump(() => "***")).toBe(true);
  });

  it("has the same findings in windows as whole, wherever a window ends", () => {
    const block = `mail a@example.com\npassword: |\n  ${PW}\nport: 1\n`;
    const text = `${block.repeat(5600)}${PEM}${block.repeat(6000)}last line`;
    const expected = createProtector().protect(text);
    expect(expected).not.toMatch(/fake|@/);
    const pieces = text.match(/(?:.*\n){1,700}|.+/g);
    expect(stream(protecting(LARGE), pieces).text === expected).toBe(true);
  });

  it("keeps a table's header in mind", () => {
    const rows = Array.from({ length: 30_000 }, (_, index) => `${index},basic,fake${index}\n`);
    expect(stream(protecting(LARGE), ["id,plan,password\n", rows.join("")]).text).not.toContain("fake");
  });

  it("is a scope by line with keyed pseudonyms", () => {
    const protector = createProtector({ mode: "pseudonymize", keyed: true, key: KEY });
    const { text } = stream(protecting({}, protector), [`${PW} password=${PW}\n`, `${PW}\n`]);
    expect(text).toBe(`*** password=***\n${PW}\n`);
  });

  it("hides what rules choose across pieces", () => {
    const chosenIn = (text) =>
      Array.from(text.matchAll(/(?<=salary:\n)\d+/g), ({ 0: digits, index }) => ({
        start: index,
        end: index + digits.length,
        mode: "mask",
      }));
    expect(stream(protecting({ ...LIVE, inStrings: { chosenIn } }), ["salary:\n", "4321\n", "7\n"]).text).toBe(
      "salary:\n***\n7\n",
    );
  });
});

describe("encrypted text", () => {
  const protector = createProtector({ mode: "encrypt", key: KEY });
  const earlier = protector.protect("b@example.com");
  const text = `to a@example.com\r\n{"phone": 4155550132, "surname": "M\\u00fcller"}\n${earlier} ENCRYPTED|\n${PEM.slice(0, 28)}`;
  const encrypt = async () => (await prepare(text, { from: "text", protector })).text;

  it("changes only the hidden values, and decrypts to the same bytes", async () => {
    const encrypted = await encrypt();
    expect(encrypted).toMatch(/^to ENCRYPTED\|[\da-f|]+\r\n\{"phone": ENCRYPTED\|/);
    expect((await prepare(encrypted, { from: "text", decryptWith: KEY })).text).toBe(text);
  });

  it("decrypts wherever it is cut", async () => {
    const pieces = (await encrypt()).match(/.{1,7}/gs);
    expect(stream((next) => decryptStage(parseKey(KEY), next, { isText: true }), pieces).text).toBe(text);
  });

  it("names the line that can't be decrypted", async () => {
    const options = { from: "text", decryptWith: OTHER_KEY };
    await expect(prepare(`a\n${await encrypt()}`, options)).rejects.toThrow(/^At line 2: .*key is wrong/);
    await expect(prepare(earlier.slice(0, -5), { ...options, decryptWith: KEY })).rejects.toThrow(/damaged/);
  });
});
