import * as fc from "fast-check";

const ESC = "\u001b";
const LETTERS = "abcdefghijklmnopqrstuvwxyz";
const ALNUM = `${LETTERS}${LETTERS.toUpperCase()}0123456789`;
const chars = (alphabet, minLength, maxLength = minLength) =>
  fc.noBias(fc.string({ unit: fc.constantFrom(...alphabet), minLength, maxLength }));
const joined = (...parts) => fc.tuple(...parts).map((pieces) => pieces.join(""));
const hasAllClasses = (text) => /[a-z]/.test(text) && /[A-Z]/.test(text) && /\d/.test(text);

/** As people choose them, and as generators do. */
export const passwords = fc.oneof(
  joined(
    fc.constantFrom("Tulip", "summer", "BlueHorse", "Kaffee", "p@ssw", "Welcome", "MySecret", "Contraseña"),
    chars("123456789", 2, 4),
    fc.constantFrom("", "!", "#", "$x"),
  ),
  chars(ALNUM, 10, 20).filter(hasAllClasses),
  joined(chars(ALNUM, 5), chars("!@#$%^*_-+", 1, 2), chars(ALNUM, 6)).filter(hasAllClasses),
);

/** Of no known form. */
export const keys = fc.oneof(
  chars("0123456789abcdef", 32, 64),
  chars(ALNUM, 24, 48).filter(hasAllClasses),
  joined(chars(ALNUM, 1), chars(`${ALNUM}+/`, 42), fc.constant("=")),
  joined(chars(ALNUM, 1), chars(`${ALNUM}_-`, 36), chars(ALNUM, 1)),
  fc.noBias(fc.uuid({ version: 4 })),
);

const eachLine = (change) => (text) => text.split("\n").map(change).join("\n");

/** What tools do to a whole text. Each leaves the marks ⟦ and ⟧ where they are. */
export const CARRIERS = {
  "as it is": (text) => text,
  "among other lines": (text) => `Step 4 of 9\n\n${text}\n\nDone.\n`,
  "with CRLF": (text) => `${text}\n`.replace(/\r?\n/g, "\r\n"),
  indented: eachLine((line) => (line ? `    ${line}` : line)),
  "in a diff": (text) => `@@ -0,0 +1 @@\n${eachLine((line) => `+${line}`)(text)}`,
  "in a numbered listing": eachLine((line, index) => `${String(index + 8).padStart(6)}\t${line}`),
  "in an editor's listing": eachLine((line, index) => `${String(index + 98).padStart(4)}→${line}`),
  "in grep's output": eachLine((line, index) => `conf/app.txt:${index + 8}:${line}`),
  "in a CI log": eachLine((line, index) => `2026-03-04T10:15:0${index % 10}.1234567Z ${line}`),
  "in a log with levels": eachLine((line, index) => `2026-03-04 10:15:0${index % 10},123 INFO [main] ${line}`),
  "in syslog": eachLine((line, index) => `Mar  4 10:15:0${index % 10} web1 app[812]: ${line}`),
  "in a container's log": eachLine((line) => `web-1  | ${line}`),
  "in a diff of a listing": (text) => `@@ -0,0 +1 @@\n${eachLine((line, index) => `+${index + 8}→${line}`)(text)}`,
  "in a quotation": eachLine((line) => `> ${line}`),
  "in colour": eachLine((line) => `${ESC}[36;1m${line}${ESC}[0m`),
  "in a JSON string": (text) => JSON.stringify({ out: text }),
  "in a JSON string that was cut off": (text) => JSON.stringify({ out: `${text}\n` }).slice(0, -2),
};

const digitsFrom = (zero) => (text) => text.replace(/\d/g, (digit) => String.fromCodePoint(zero + Number(digit)));

/** What is done to one value, with the marks around what has to go. */
export const DISGUISES = {
  "colour codes": (value) => `${ESC}[1m⟦${value}⟧${ESC}[0m`,
  "a highlighted match": (value) => `⟦${value.slice(0, 5)}${ESC}[31m${value.slice(5, 8)}${ESC}[m${value.slice(8)}⟧`,
  HTML: (value) => `<td><b>⟦${value}⟧</b></td>`,
  Markdown: (value) => `**⟦${value}⟧**`,
  CDATA: (value) => `<a><![CDATA[⟦${value}⟧]]></a>`,
  entities: (value) => `⟦${value.replace(/\W/g, (char) => `&#${char.charCodeAt(0)};`)}⟧`,
  "percent-encoding": (value) => `?q=⟦${encodeURIComponent(value)}⟧`,
  "Unicode escapes": (value) => `⟦${value.replace(/\W/g, (char) => `\\u00${char.charCodeAt(0).toString(16)}`)}⟧`,
  "full width": (value) => `⟦${value.replace(/[!-~]/g, (char) => String.fromCharCode(char.charCodeAt(0) + 0xfee0))}⟧`,
  "Arabic digits": (value) => `⟦${digitsFrom(0x660)(value)}⟧`,
  "bold digits": (value) => `⟦${digitsFrom(0x1d7ec)(value)}⟧`,
  "other spaces and hyphens": (value) => `⟦${value.replaceAll(" ", "\u202f").replaceAll("-", "\u2011")}⟧`,
  "a space of no width": (value) => `⟦${value.slice(0, 6)}\u200b${value.slice(6)}⟧`,
};
