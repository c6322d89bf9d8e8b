import { checkPrimeSync, createECDH, createHash, createPrivateKey, createPublicKey } from "node:crypto";
import { describe, expect, it } from "vitest";
import { createProtector } from "../../src/protect/protector.ts";
import { CARRIERS } from "./wrappings.ts";

// Node writes the keys, from numbers that are made of the word "fake".
const bytes = (name, outputLength) =>
  createHash("shake256", { outputLength })
    .update(`fake ${name}${process.env.SEED ?? ""}`)
    .digest();
const fromNumbers = (key, numbers) => {
  for (const [name, number] of Object.entries(numbers)) key[name] = number.toString("base64url");
  return createPrivateKey({ format: "jwk", key });
};
const EXPONENT = 65537n;
const primeFrom = (name) => {
  let candidate = BigInt(`0xf${bytes(name, 64).toString("hex").slice(1)}`);
  while (candidate % EXPONENT === 1n || !checkPrimeSync(candidate)) candidate++;
  return candidate;
};
const inverse = (number, modulus) =>
  number === 1n ? 1n : modulus - (inverse(modulus % number, number) * modulus - 1n) / number;
const bigEndian = (number) => Buffer.from(number.toString(16).replace(/^.(?:..)*$/, "0$&"), "hex");

/** Node refuses a key whose numbers don't fit together: RFC 8017 §3.2. */
function rsaKey(p, q) {
  const d = inverse(EXPONENT, (p - 1n) * (q - 1n));
  const numbers = { n: p * q, e: EXPONENT, d, p, q, dp: d % (p - 1n), dq: d % (q - 1n), qi: inverse(q, p) };
  return fromNumbers(
    { kty: "RSA" },
    Object.fromEntries(Object.entries(numbers).map(([name, number]) => [name, bigEndian(number)])),
  );
}
const rsa = rsaKey(primeFrom("p"), primeFrom("q"));
const curve = createECDH("prime256v1");
curve.setPrivateKey(bytes("ec", 32));
const point = curve.getPublicKey();
const ec = fromNumbers(
  { kty: "EC", crv: "P-256" },
  { d: bytes("ec", 32), x: point.subarray(1, 33), y: point.subarray(33) },
);
const edwards = createPrivateKey({ format: "raw-private", asymmetricKeyType: "ed25519", key: bytes("ed", 32) });
const linesOf = (key, type) => key.export({ format: "pem", type }).trim().split("\n");
const [first, last] = [0, -1].map((index) => linesOf(rsa, "pkcs1").at(index));
const KEYS = {
  "RSA in PKCS #1": linesOf(rsa, "pkcs1"),
  "RSA in PKCS #8": linesOf(rsa, "pkcs8"),
  "EC in SEC 1": linesOf(ec, "sec1"),
  "EC in PKCS #8": linesOf(ec, "pkcs8"),
  Ed25519: linesOf(edwards, "pkcs8"),
  "RSA under a passphrase": [
    first,
    "Proc-Type: 4,ENCRYPTED",
    `DEK-Info: AES-128-CBC,${"FA".repeat(16)}`,
    "",
    ...bytes("cipher", 624)
      .toString("base64")
      .match(/.{1,64}/g),
    last,
  ],
};
const AFTER = "handshake refused by the peer";
const record = (msg, index) => ({ time: `10:00:${index + 10}`, level: "info", msg, pid: 71 });

/** Each gives a document that holds the lines, and then `AFTER`. */
const LAYOUTS = {
  ...Object.fromEntries(
    Object.entries(CARRIERS).map(([name, carry]) => [`a text ${name}`, (lines) => carry([...lines, AFTER].join("\n"))]),
  ),
  "a list": (lines) => ({ out: [...lines, AFTER] }),
  "a list in a text": (lines) => `got ${JSON.stringify({ out: [...lines, AFTER] }, null, 2)}`,
  records: (lines) => [...lines, AFTER].map(record),
  "records in colour": (lines) => [...lines, AFTER].map((line, n) => record(`\x1b[32m${line}\x1b[0m`, n)),
  "records in a text": (lines) =>
    [...lines, AFTER].map((line, index) => JSON.stringify(record(line, index))).join("\n"),
  "a log with a margin of its own": (lines) => [...lines, AFTER].map((line, n) => `<${n}> out="${line}" ok`).join("\n"),
  "a log with ids": (lines) =>
    [...lines, AFTER].map((line, n) => `trace=${bytes(n, 16).toString("hex")} msg=${line}`).join("\n"),
  "one line": (lines) => [...lines, AFTER].join(" "),
};

const PARTS = {
  whole: (lines) => lines,
  "without its first line": (lines) => lines.slice(1),
  "without its last line": (lines) => lines.slice(0, -1),
  "as its last three lines": (lines) => lines.slice(-3),
};

const protector = createProtector();

describe.each(Object.entries(KEYS))("a key, %s,", (_, key) => {
  it.each(Object.entries(PARTS))("is hidden %s, and the text after it stays", (_, partOf) => {
    const lines = partOf(key);
    const data = lines.filter((line) => /^[\w+/=]{8,}$/.test(line)).map((line) => line.slice(0, 12));
    const wrong = Object.entries(LAYOUTS).filter(([, lay]) => {
      const hidden = JSON.stringify(protector.protect(lay(lines)));
      return data.some((line) => hidden.includes(line)) || !hidden.includes(AFTER);
    });
    expect(wrong.map(([name]) => name)).toEqual([]);
  });

  it("is hidden with its last line first, twice in a row", () => {
    const other = bytes("other", 201).toString("base64");
    const lines = [first, ...other.match(/.{1,64}/g), last, ...key].toReversed();
    const data = lines.filter((line) => /^[\w+/=]{8,}$/.test(line)).map((line) => line.slice(0, 12));
    const wrong = Object.entries(LAYOUTS).filter(([, lay]) => {
      const hidden = JSON.stringify(protector.protect(lay(lines)));
      return data.some((line) => hidden.includes(line)) || !hidden.includes(AFTER);
    });
    expect(wrong.map(([name]) => name)).toEqual([]);
  });

  it("is hidden in base64, at any alignment, wrapped, and twice over", () => {
    for (const lead of ["", "a", "ab"]) {
      const once = btoa(JSON.stringify({ [`${lead}key`]: key.join("\n") }));
      for (const encoded of [once, once.replace(/.{76}(?=.)/g, "$&\n"), btoa(`${lead}data: ${once}`)])
        expect(protector.protect(`blob ${encoded}\n\n${AFTER}`)).toBe(`blob ***\n\n${AFTER}`);
    }
  });
});

describe.each([
  [3, "ssh-ed25519", 36, 32],
  [3, "ssh-rsa", 672, 32],
  [2, "ssh-rsa", 651, 20],
  [2, "ecdsa-sha2-nistp521", 70, 20],
])("a key of PuTTY, version %i, %s,", (version, type, privateBytes, macBytes) => {
  const base64Lines = (name, length) =>
    bytes(name, length)
      .toString("base64")
      .match(/.{1,64}/g);
  const [open, secret] = [base64Lines("public", 96), base64Lines("private", privateBytes)];
  const head = [
    `PuTTY-User-Key-File-${version}: ${type}`,
    "Encryption: none",
    "Comment: fake",
    "Public-Lines: 2",
    ...open,
  ];
  const key = [
    ...head,
    `Private-Lines: ${secret.length}`,
    ...secret,
    `Private-MAC: ${bytes("mac", macBytes).toString("hex")}`,
  ];

  it.each(Object.entries(PARTS))("is hidden %s, and the text after it stays", (_, partOf) => {
    const wrong = Object.entries(LAYOUTS).filter(([, lay]) => {
      const hidden = JSON.stringify(protector.protect(lay(partOf(key))));
      return secret.some((line) => hidden.includes(line.slice(0, 12))) || !hidden.includes(AFTER);
    });
    expect(wrong.map(([name]) => name)).toEqual([]);
  });

  it("keeps its public half, and is hidden in base64", () => {
    expect(protector.protect(key.join("\r\n"))).toBe([...head, "***"].join("\r\n"));
    expect(protector.protect(`blob ${btoa(key.join("\n"))}`)).toBe("blob ***");
  });
});

it("hides a key's data with no marker at all", () => {
  for (const name of ["RSA in PKCS #1", "EC in SEC 1", "EC in PKCS #8", "Ed25519"])
    expect(protector.protect(`use ${KEYS[name].slice(1, -1).join("")} now`)).toBe("use *** now");
});

it("hides a key that was folded, and nothing after one that was cut short", () => {
  const folded = KEYS["RSA under a passphrase"].join("\n").replace(/.{40}(?=.)/g, "$&\n");
  expect(protector.protect(folded)).toBe("***");
  for (const after of ["/usr/local/share/applications/editor", `commit ${bytes("commit", 20).toString("hex")}`])
    expect(protector.protect([...KEYS["RSA in PKCS #1"].slice(0, 3), after].join("\n"))).toBe(`***\n${after}`);
});

it("hides a key's short last line as soon as it comes, where that is first", () => {
  const keyed = createProtector({ keyed: true, key: "fa".repeat(32) });
  for (let length = 97; length < 144; length++) {
    const lines = bytes("short", length)
      .toString("base64")
      .match(/.{1,64}/g);
    if (/^[^=]{4}$/.test(lines.at(-1))) continue;
    const hidden = keyed.protect([first, ...lines, last].toReversed().map(record));
    expect(hidden.slice(1).map(({ msg }) => msg)).toEqual(Array(4).fill("***"));
  }
});

it("leaves the code around markers that have no lines", () => {
  const code = [`const FIRST = "${first}";`, `const LAST = "${last}";`, "toBase64AndWrapLines(key, abc= 1);"];
  expect(protector.protect(code)).toEqual(code);
  expect(protector.protect(code.join("\n"))).toBe(code.join("\n"));
});

it("leaves a public key, also beside a private one", () => {
  const publicLines = linesOf(createPublicKey(rsa), "spki");
  const tail = KEYS["RSA in PKCS #8"].slice(-3);
  expect(protector.protect([...publicLines, ...tail].join("\n"))).toBe([...publicLines, "***"].join("\n"));
  expect(protector.protect([...KEYS["RSA in PKCS #8"], ...publicLines].join("\n"))).toBe(
    ["***", ...publicLines].join("\n"),
  );
  expect(protector.protect(publicLines)).toEqual(publicLines);
});

it("leaves the other fields of a key's records", () => {
  const key = KEYS["RSA in PKCS #1"];
  const others = {
    path: "/api/v2/customers/orders/shipments/events",
    type: "AbstractOrderEventsFactoryBeansOfOurShop",
  };
  const withOthers = (line, index) => ({ ...record(line, index), ...others });
  expect(protector.protect(key.map(withOthers))).toEqual(key.map((_, index) => withOthers("***", index)));
});

describe.each([
  [2, 700],
  [70, 10],
  [300, 900],
  [1500, 10],
])("in records with %d other fields of %d characters", (count, length) => {
  const others = Array.from({ length: count }, (_, at) => [`c${at}`, "all is well; ".repeat(70).slice(0, length)]);
  const wide = (line) => ({ ...Object.fromEntries(others), line });

  it.each(["RSA in PKCS #1", "EC in PKCS #8", "Ed25519"])("hides each line of %s, and of its end alone", (name) => {
    for (const lines of [KEYS[name], KEYS[name].slice(-3)])
      expect(protector.protect(lines.map(wide))).toEqual(lines.map(() => wide("***")));
  });
});

it("leaves a hash that comes long after a key was cut short", () => {
  const lines = [...KEYS["RSA in PKCS #1"].slice(0, 3), ...Array(501).fill("ok"), bytes("x", 48).toString("base64")];
  expect(protector.protect(lines.map(record)).at(-1).msg).toBe(lines.at(-1));
});

describe("a key with a line in each wide record", () => {
  const filler = Array(60).fill("all is well; ".repeat(8));
  const key = KEYS["RSA in PKCS #1"].slice(1);
  const SHAPES = {
    "rows without a header": (lines) => lines.map((line) => [...filler, line]),
    "rows of wrapped cells": (lines) => lines.map((line) => ({ f: [...filler, line].map((v) => ({ v })) })),
    "attributes with the line's own key": (lines) =>
      lines.map((text) => ({ body: { text }, attributes: filler.map((text) => ({ text })) })),
    "a map by ids": (lines) => Object.fromEntries(lines.map((line, n) => [`r${n}`, { line, filler }])),
    "lists of two lines": (lines) => lines.flatMap((_, n) => (n % 2 ? [] : { out: lines.slice(n, n + 2), filler })),
    "one list with the others": (lines) => lines.map((line) => ({ args: [...filler, line] })),
    "a list of attributes": (lines) =>
      lines.map((line) => ({ attributes: [...filler, line].map((value, n) => ({ key: `k${n}`, value })) })),
    "records between those of others": (lines) => lines.flatMap((line) => [line, ...filler]).map((msg) => ({ msg })),
    "JSON in a text": (lines) => `got ${JSON.stringify(lines.map((line) => ({ line, filler })))}`,
  };

  describe.each([{}, { detect: ["secret"] }, { keyed: true, key: "fa".repeat(32) }])("with %j", (options) => {
    it.each(Object.entries(SHAPES))("is hidden in %s", (_, shape) => {
      expect(createProtector(options).protect(shape(key))).toEqual(shape(key.map(() => "***")));
    });
  });

  const pairs = (line) => `note="${filler.join("")}" msg="${line}" level=info`;
  it.each(
    Object.entries({
      JSON: (lines) => lines.map((msg) => ({ log: `${JSON.stringify({ filler, msg })}\n` })),
      logfmt: (lines) => lines.map((line) => ({ log: pairs(line) })),
      "a plain log": (lines) => lines.map(pairs).join("\n"),
    }),
  )("is hidden where each record is a text, in %s", (_, shape) => {
    const whole = KEYS["RSA under a passphrase"].filter((line) => /^(?:-|\S{60})/.test(line));
    for (const lines of [whole, KEYS["RSA in PKCS #1"]])
      expect(protector.protect(shape(lines))).toEqual(shape(lines.map(() => "***")));
  });

  it("is hidden where each record has several of its lines", () => {
    const lines = KEYS["RSA in PKCS #1"];
    const records = [0, 4, 8, 12].map((at) => ({ out: lines.slice(at, at + 4).join("\n"), filler }));
    for (const { out } of protector.protect(records)) expect(out).toMatch(/^[*\n]+$/);
  });

  it("leaves base64 in another column", () => {
    const wide = (line, n) => ({ line, filler, etag: bytes(n, 48).toString("base64"), more: filler });
    expect(protector.protect(key.map(wide))).toEqual(key.map((_, n) => wide("***", n)));
  });
});
