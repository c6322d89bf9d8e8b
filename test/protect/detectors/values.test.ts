import { getCountries, getExampleNumber } from "libphonenumber-js";
import examples from "libphonenumber-js/mobile/examples";
import { describe, expect, it } from "vitest";
import { createProtector } from "../../../src/protect/protector.ts";
import { runs } from "../../support/arbitraries.ts";
import { HOSTILE_PIECES } from "../hostile-texts.ts";
import { fake, runProtect } from "../samples.ts";

const protector = createProtector();
const base64url = (value) => Buffer.from(JSON.stringify(value)).toString("base64url");
const pem = (edge) => `-----${edge} RSA ${"PRIVATE"} KEY-----`;

/** What is to be hidden stands between « and ». */
const FOUND = {
  email: [
    "mail «ann@example.com».",
    "<«o'neil+tag@mail.example.co.uk»>, '«bo@example.org»'",
    "«zoë@münchen.example» «иван@пример.рф»",
    "请联系«ann@example.com»谢谢",
    "https://example.org/s?to=«ann%40example.com»&n=2",
    "next=%2Fs%3Fto%3D«ann%2540example.com»%26n",
    "line\\n«ann\\u0040example.com»",
    "mailto:«ann@example.com»?subject=x",
  ],
  phone: [
    "«+44 20 7946 0958», «+12025550147» or «+49 (0)30 123456»",
    "«(202) 555-0147» and «1-202-555-0147 ext. 12»",
    "Tel.: «030 1234567»",
    "Téléphone : «01.23.45.67.89»",
    "Phone 2: «2025550147»",
    "call me on «2025550147» today",
    "«020 7946 0958» (mobile)",
    "«+1 202 555 0147» 2026",
    "?phone=«2025550147»&n=1",
    "to=«%2B12025550147»",
    "电话：«13800138000»",
  ],
  card: [
    "«4111111111111111»",
    "«4111-1111-1111-1111» and «3782 822463 10005»",
    "«5555 5555 5555 4444» 12 26",
    "2 «4111 1111 1111 1111» «5555 5555 5555 4444»",
    "«4111.1111.1111.1111»",
    "1,«6011111111111117»,2",
    "card «500000000009» was lost",
  ],
  iban: [
    "«DE89370400440532013000»",
    "to «GB82 WEST 1234 5698 7654 32» now",
    "«nl91abna0417164300»",
    "IBAN «DE00370400440532013000»",
  ],
  ssn: ["«219-09-9999»", "SSN is «219099999»", "SSN:«219-09-9999».", "social security number «219 09 9999»"],
  ip: [
    "«203.0.113.9»:443, «10.0.0.0»/8 and http://«198.51.100.7»/x.",
    "[«2001:db8::1»]:80 ::1 «fe80::1»%eth0",
    "«2001:0db8:0000:0000:0000:ff00:0042:8329» «::ffff:203.0.113.9»",
    "IPv6:«2001:db8::7» host/«203.0.113.9» root@«10.0.0.0»",
    "«192.168.001.010»-«192.168.1.20»",
  ],
  secret: [
    `key «${fake("AKIA", 16, "FAKE0")}», «${fake("ghp_", 36)}» «${fake("sk-proj-", 40)}» «${fake("xoxb-", 30)}»`,
    `«${fake("sk_live_", 24)}» «${fake("AIza", 35)}» «${fake("glpat-", 20)}» «${fake("npm_", 36)}»`,
    `jwt «${base64url({ alg: "none" })}.${base64url({ sub: 1 })}.fake»`,
    `a «${pem("BEGIN")}\nZmFrZQ==\n${pem("END")}» b`,
    `cut «${pem("BEGIN")}\nZmFrZQ`,
    "postgres://app:«fake@p%2Fss»@db.example.com:5432/x redis://:«fake»@cache",
    "DB_PASSWORD=«fake;a,b» DB_HOST=db",
    "DB_PASSWORD=«two fake words»\nDEBUG=1",
    "Server=db;Password=«fake»;Timeout=3",
    "/cb?access_token=«fa%26ke»&page_token=p2",
    "user:\n  password: «fake»\n  role: admin",
    "{'api_key': '«fa ke»', 'n': 1}",
    'cut off {"a":1,"password":"«fa\\"ke»","b',
    'body=\\"password\\":\\"«fake»\\"',
    "curl -H 'Authorization: «Token fake»' --password «fake» -v",
    `sent Bearer «fake0123456». Basic «${btoa("fake:fake")}»`,
    "Cookie: «a=1; b=2»\nAccept: */*",
    "<user><password>«fake»</password></user>",
    "login as ann, password: «fake»",
    "curl -u ann:«fake» https://example.org",
    `https://«${fake("", 24)}»@example.org/a?sig=«${fake("", 24)}%3D»&key=name`,
    "my password is «fake123».",
  ],
  name: ["?first_name=«Ann»&x=1"],
  birthdate: ["dob: «3 May 1980»"],
};

const ORDINARY = [
  ...["2026-03-04 10:15:00", "2026-03-04T10:15:00+01:00", "04.03.2026 10:15", "1760000000008", "10:15:00:123"],
  ...["Chrome/131.0.0.0", "v1.2.3.4", "Version=4.0.0.0", "1.2.3.4.5", "lib-1.2.3.4.jar", "bump x from 1.2.3.4"],
  ...["0.0.0.0/0", "255.255.255.0", "::", "999.1.1.1", "02:42:ac:11:00:0c", "0a:1b:2c:3d:4e:5f:6a:7b:8c:9d"],
  ...["std::vector", "Face::add", "x[1::2] y[::1]", "arn:aws:iam::123456789012:root", "arn:aws:x:secret:db-a1B2c3"],
  ...["0.4111111111111111", "4111111111111111.5", "a4111111111111111f", "4111111111111112", "seed -4111111111111111"],
  ...["12345678-4111-1111-1111-1111aaaaaaaa", "orderId: 4111111111111111", "+48.856614", "+1234567", "2025550147"],
  ...[
    "call took 1234567 ms",
    "message 12345678 sent",
    "build-202-555-0147",
    "order 219099999",
    "work 1000-2000",
    "000-12-3456",
  ],
  ...["logo@2x.png", "react@18.2.0", "git@github.com:a/b.git", "@scope/name", "DE89370400440532013001"],
  ...["max_tokens=4096", "Invalid token: expected a name", "password: $PASSWORD", "WHERE token = ?", "PWD=/home/app"],
  ...["Bearer authentication", "Basic JavaScript", "const token = getToken(1)", "task-0123456789abcdefghij0123"],
  ...["Authorization: Bearer <token>", "http://example.com:8080/a@b", 'log("password:", x, "y")', "100% sure"],
];

describe.each(Object.entries(FOUND))("%s in text", (kind, texts) => {
  it.each(texts)("is hidden, and nothing else is: %j", (marked) => {
    const { output, found } = runProtect(protector, marked.replace(/[«»]/g, ""));
    expect(output).toBe(marked.replace(/«[^»]*»?/g, "***"));
    expect(new Set(found.flat())).toEqual(new Set([kind]));
  });
});

describe("other text", () => {
  it.each(ORDINARY)("stays: %j", (text) => {
    expect(protector.protect(text)).toBe(text);
  });

  it("has a quoted secret hidden to its end, however long", () => {
    expect(protector.protect(`key: secret="${fake("", 50_000)}" n=1`)).toBe('key: secret="***" n=1');
  });

  it("has every country's example number hidden, in both international forms", () => {
    const numbers = getCountries().flatMap((country) => getExampleNumber(country, examples) ?? []);
    const texts = numbers.flatMap((number) => [number.number, number.formatInternational()]);
    const long = texts.filter((text) => text.replace(/\D/g, "").length >= 8);
    expect(long.length).toBeGreaterThan(400);
    expect(long.filter((text) => protector.protect(`see ${text}.`) !== "see ***.")).toEqual([]);
  });

  // Under `npm run fuzz` the runs are long enough that quadratic time would never end.
  it.each(HOSTILE_PIECES)("is still searched after a long run of %j", (piece) => {
    const text = `x 1234567 ${piece.repeat(runs(40_000).numRuns / piece.length)} "ann@example.com"`;
    expect(createProtector({ mode: "pseudonymize" }).protect(text)).not.toContain("example.com");
  });
});
