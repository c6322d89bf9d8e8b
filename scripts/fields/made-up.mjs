// Turns the lists of written.txt into rows with made-up values.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "../tagger/random.mjs";

const ROWS = 12;
/** How many values a field has whose letter is a capital, or `k`. */
const FEW_VALUES = 3;
const WORDS = "amber birch cedar delta ember fjord grove heath inlet larch marsh north oasis pearl quay ridge".split(
  " ",
);

const word = (n) => WORDS[n % 16] + WORDS[(n >> 4) % 16].slice(0, 3);
const words = (n, length) => Array.from({ length }, (_, at) => word(n + 37 * at * at)).join(" ");
const capitalized = (text) => text[0].toUpperCase() + text.slice(1);
const seconds = (n) => 1.76e9 + 7919 * n;

/** What each letter stands for, as a function of a random number. */
const VALUES = {
  w: word,
  k: word,
  N: (n) => capitalized(words(n, 2)),
  K: (n) => capitalized(words(n, 2)),
  s: (n) => capitalized(words(n, 4 + (n % 3))),
  l: (n) => capitalized(words(n, 18 + (n % 20))),
  L: (n) => words(n, 1 + (n % 3)).split(" "),
  c: (n) => `${word(n)}-${n}`,
  p: (n) => `${word(n)}/${word(n + 5)}`,
  u: (n) => `https://example.com/${word(n)}/${n}`,
  m: (n) => `${word(n)}@example.com`,
  h: (n) => [3, 5, 7, 11].map((factor) => (2 ** 31 + n * factor * 15_485).toString(16)).join(""),
  v: (n) => `${n % 5}.${n % 17}.${n % 7}`,
  a: (n) => `10.0.${n % 7}.${n % 251}`,
  t: (n) => new Date(1000 * seconds(n)).toISOString(),
  e: seconds,
  i: (n) => 10_000 + n,
  n: (n) => n % 900,
  f: (n) => n / 100,
  d: (n) => n % 4,
  b: (n) => n % 3 === 0,
  "-": () => "same",
};

/** A capital that `VALUES` lacks stands for a few values of its small letter's kind. */
function madeUpValue(kind, n, salt) {
  if (kind.includes("|")) {
    const choices = kind.split("|");
    const choice = choices[n % 2 === 0 ? 0 : (n >> 1) % choices.length];
    return /^\d+$/.test(choice) ? Number(choice) : choice;
  }
  const hasFew = /^k$/i.test(kind) || !(kind in VALUES);
  return (VALUES[kind] ?? VALUES[kind.toLowerCase()])(hasFew ? salt + 41 * (n % FEW_VALUES) : n);
}

function listOf(block, number) {
  const random = new Random(number + 1);
  const next = () => Math.floor(random.next() * 9000);
  const rows = Array.from({ length: ROWS }, () => ({}));
  const wanted = [];
  const open = [{ path: [], records: rows }];
  for (const term of block.split(/\s+/)) {
    const { path, records } = open.at(-1);
    const [, star, key, sign, kind] = term.match(/^(\*?)(\w*)([:{}[\]])(.*)/);
    if (star) wanted.push([...path, key].join("."));
    if (sign === ":") {
      const salt = next();
      for (const record of records) record[key] = madeUpValue(kind, next(), salt);
    } else if (key === "") open.pop();
    else {
      const inner = records.map((_, row) => Array.from({ length: sign === "[" ? 1 + (row % 2) : 1 }, () => ({})));
      for (const [row, record] of records.entries()) record[key] = sign === "[" ? inner[row] : inner[row][0];
      open.push({ path: [...path, key], records: inner.flat() });
    }
  }
  return { api: `written ${number}`, rows, fields: wanted.join(" ") };
}

/** The lists of written.txt, which are for fitting only. */
export function writtenLists() {
  const text = readFileSync(join(import.meta.dirname, "written.txt"), "utf8");
  return text.trimEnd().split("\n\n").slice(1).map(listOf);
}
