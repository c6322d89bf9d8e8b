import * as fc from "fast-check";
import { documents, exactNumber, objectOf, plainPrimitive, trickyKey } from "../../support/arbitraries.ts";

export const SYNTAX = [
  ...'@$#!=?:,-`"\\()[]{} \t\n\r\u2028\ud800',
  ...["$1", "$1=", "${", "{id}", "@s(a)", "s(", "[2:\n", "[2 s:", "!dense 2", "# Dense JSON.", "a=", "a?", "a_part"],
  ...["{2 s:", "key", "key_end", "{key}", "&v=", "a_rest", "2024-05-01T", "12", "^", "3×", "3×(", "s:", " b:"],
  ...["True", "null", "007", "1e5", "-0", "a", "id", "EMAIL_1", "https://example.com/things/", "a long run of words"],
];

/** A quick stand-in for a tokenizer, by which nearly every feature pays. */
export const count = (text) => Math.ceil(text.length / 2);
/** The same, but commas cost more, so that nearly every document is spaced. */
export const countDearCommas = (text) => count(text) + (text.startsWith(",") ? 20 : 0);

const syntaxString = fc.array(fc.constantFrom(...SYNTAX), { maxLength: 4 }).map((pieces) => pieces.join(""));
const key = fc.oneof({ weight: 4, arbitrary: trickyKey }, { weight: 1, arbitrary: syntaxString });
const primitive = fc.oneof(syntaxString, syntaxString, plainPrimitive, exactNumber, fc.constantFrom(0, -0));

/** A column gives the value for a row, or `undefined` where the row lacks the key. */
function columns(inner) {
  const pool = fc.array(inner, { minLength: 1, maxLength: 4 });
  return fc.oneof(
    fc.constant((row) => row),
    fc.constant((row) => `name ${row}`),
    pool.map((values) => (row) => values[row % values.length]),
    pool.map((values) => (row) => values[(row >> 2) % values.length]),
    primitive.map((item) => (row) => Array.from({ length: 3 * row }, () => item)),
    fc.tuple(inner, fc.option(inner, { nil: undefined })).map(
      ([usual, rare]) =>
        (row) =>
          row === 3 ? rare : usual,
    ),
    inner.map((rare) => (row) => (row % 4 === 1 ? rare : undefined)),
    fc.tuple(syntaxString, syntaxString, fc.option(primitive, { nil: undefined }), fc.nat(15)).map(
      ([a, b, odd, oddRow]) =>
        (row) =>
          row === oddRow ? odd : `https://example.com/things${a}/${row}/${b}`,
    ),
    fc.constant((row) => 1_000_000 + row),
    fc.constant((row) => `2024-05-${10 + row}T00:00:00Z`),
    syntaxString.map((text) => (row) => `https://example.com/i?id=${1_000_000 + row}&v=${text}${row % 3}`),
    syntaxString.map(
      (text) => (row) => `https://${row % 3 ? "example.com/users" : "other.example.org/teams"}/name ${row}/${text}`,
    ),
    syntaxString.map((text) => (row) => [`https://example.com/a/long/way/down/${row}`, `${text}/name ${row}`]),
    syntaxString.map((text) => (row) => `${text} is said at some length of name ${row}`),
  );
}

function makers(column) {
  return fc
    .array(fc.tuple(key, column), { minLength: 1, maxLength: 14, size: "max" })
    .map((fields) => (row) => objectOf(fields.map(([name, of]) => [name, of(row)]).filter(([, v]) => v !== undefined)));
}

function tables(inner) {
  const nested = makers(columns(primitive));
  const column = fc.oneof(
    { weight: 8, arbitrary: columns(inner) },
    { weight: 2, arbitrary: nested },
    { weight: 1, arbitrary: nested.map((make) => (row) => [make(row)]) },
  );
  return fc
    .tuple(makers(column), fc.integer({ min: 2, max: 13 }), fc.option(primitive, { nil: undefined, freq: 2 }))
    .map(([make, length, stray]) => {
      const rows = Array.from({ length }, (_, row) => make(row));
      return stray === undefined ? rows : rows.toSpliced(1, 0, stray);
    });
}

const small = documents(primitive, key);
const sometimes = (arbitrary) => fc.oneof({ weight: 12, arbitrary: primitive }, { weight: 1, arbitrary });
const table = tables(sometimes(small));

/** Documents that bring out every feature of dense, with strings and keys that are full of its syntax. */
export const denseDocuments = fc.oneof(
  small,
  table,
  tables(sometimes(tables(primitive))),
  table.map((rows) => objectOf(rows.map((row, index) => [`${20 - index}`, row]))),
  fc.tuple(table, syntaxString).map(([rows, start]) => {
    const map = objectOf(rows.map((row, index) => [`${start}name ${index}`, row]));
    return { map, again: { elsewhere: rows[0], [`${start}name 2`]: rows[0] }, rows: rows.slice(0, 2) };
  }),
  table.map((rows) => objectOf(rows.map((row, index) => [`${1_000_000 + index}`, row]))),
  fc.tuple(table, small).map(([rows, other]) => {
    const twice = [rows, other, { rows }];
    return { twice, again: [twice, { twice }], first: rows[0] };
  }),
);
