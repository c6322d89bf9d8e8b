import { describe, expect, it } from "vitest";
import { createProtector } from "../../src/protect/protector.ts";
import { runProtect } from "./samples.ts";

const protector = createProtector();

/** Hides exactly the strings that start with "!", which is taken off first. The same goes for JSON in a string. */
function expectMarkedHidden(marked) {
  const text = JSON.stringify(marked);
  const [input, expected] = [text.replaceAll('"!', '"'), text.replace(/"![^"]*"/g, '"***"')];
  expect(JSON.stringify(protector.protect(JSON.parse(input)))).toBe(expected);
  expect(protector.protect(`INFO ${input} sent`)).toBe(`INFO ${expected} sent`);
}

describe("detection by key", () => {
  it.each([
    ["secret", "password PASSWORD pAsSwOrD db.password userpassword password_hash apiKey API-KEY X-Api-Key APIKEY"],
    [
      "secret",
      "client_secret accessToken token Authorization aws_secret_access_key privateKey api_key_prod cvv secrets",
    ],
    ["email", "email E-Mail emailAddress contact_email EMAILS email2"],
    ["phone", "phone phoneNumber mobile_no homePhone téléphone"],
    ["card", "cardNumber credit_card cc_num"],
    ["iban", "IBAN payee_iban"],
    ["ssn", "ssn socialSecurityNumber"],
    ["ip", "client_ip"],
    ["name", "first_name LastName surname customerName prénom fullName"],
    ["address", "street addressLine1 billing_address postalCode"],
    ["birthdate", "dob birthDate date-of-birth birthday"],
  ])("takes any value for a %s under %s", (kind, keys) => {
    const value = Object.fromEntries(keys.split(" ").map((key) => [key, "Abc"]));
    expect(runProtect(protector, value).found).toEqual(Object.keys(value).map((key) => [kind, key]));
  });

  it("hides numbers, and leaves what says nothing", () => {
    const silent = { email: "", phone: null, secret: true };
    expect(protector.protect({ ...silent, pin: 1234, n: 4111111111111111, mobile: 2025550147 })).toEqual({
      ...silent,
      pin: "***",
      n: "***",
      mobile: "***",
    });
  });

  it.each([
    { name: "widget", file_name: "a.txt", full_name: "org/repo", username: "ann", iphone: "15" },
    { name_2: "password", value: "x" },
    { max_tokens: 4096, next_page_token: "p2", tokens: ["a"], token_type: "bearer", password_length: 12, pass: 12 },
    { address: "0x7ffe", mac_address: "a b", zip: "a.zip", card: "visa", cell: 5, clusterIP: "None", has_email: "yes" },
    { id: 4111111111111111, order_id: "4111111111111111", version: "10.2.3.4", n: 1760000000008, cookie: "^0.7.1" },
    { properties: { password: { type: "string", description: "Yours" } }, required: ["password", "email"] },
  ])("leaves %j", (value) => {
    expect(protector.protect(value)).toEqual(value);
  });

  it.each([
    { passwords: ["!a", ["!b"]], credentials: { type: "basic", user: "!a", inner: { auth: "!b" } } },
    { address: { line: ["!1 High St"], city: "!Leeds", type: "home" }, home: { address: "!1 High St" } },
    { phones: [{ type: "work", number: "!555 0147" }], card: { brand: "visa", number: "!1234567812345678" } },
    { name: [{ family: "!Lee", given: ["!Ann"], use: "official" }], customer: { name: "!Ann", plan: { name: "Pro" } } },
    {
      rows: [
        { name: "!Ann Lee", id: 1, email: "!ann@example.com" },
        { name: "Blue Widget", id: 2 },
      ],
    },
    {
      headers: [
        { name: "Cookie", value: "!a=1" },
        { name: "Accept", value: "a/b" },
      ],
    },
    { tags: [{ Value: "!x", Key: "db_password" }], telecom: { system: "phone", use: "home", value: "!5550147" } },
    { user: [{ name: "ssn", values: ["!x"] }], cookies: [{ name: "sid", value: "!x", path: "/" }] },
    { assignee: { displayName: "!Ann Lee" }, owner: { name: "acme" }, card: { name: "!Ann Lee", holder: "!Ann" } },
    { entries: [["X-Api-Key", "!k3y0"]], args: ["run", "--password", "!x", "--token", "--verbose"] },
  ])("follows the structure of %j", expectMarkedHidden);

  it("calls a value what it is, whatever its key", () => {
    const value = { address: "203.0.113.9", phone: "ann@example.com", cidrIp: "203.0.113.9/32" };
    expect(createProtector({ mode: "pseudonymize" }).protect(value)).toEqual({
      address: "IP_1",
      phone: "EMAIL_1",
      cidrIp: "IP_1/32",
    });
  });
});

describe("JSON in a string", () => {
  it.each([
    ['{ "card" : 4111111111111111, "n": 1.0, "s": "\\u00e9" }', '{ "card" : "***", "n": 1.0, "s": "\\u00e9" }'],
    ['{"password":"a","password":"b\\"c"}', '{"password":"***","password":"***"}'],
    ['{"b":"{\\"pin\\":1234}"}', '{"b":"{\\"pin\\":\\"***\\"}"}'],
    ['{"ann@example.com":1,"bo@example.com":2}', '{"***":1,"***#2":2}'],
    ['{"dob":"x"}\n{"dob":"y"}', '{"dob":"***"}\n{"dob":"***"}'],
    ['credentials={"a":"x"}', 'credentials={"a":"***"}'],
    ['{"pin":1234,"cut', '{"pin":"***","cut'],
  ])("has only its findings replaced in %s", (text, expected) => {
    expect(protector.protect(text)).toBe(expected);
  });

  it("is still searched when it is too deep to follow", () => {
    const wrap = (text) => `${"[".repeat(5000)}${text}${"]".repeat(5000)}`;
    expect(protector.protect(wrap('{"password":"a"}'))).toBe(wrap('{"password":"***"}'));
  });
});

it("finds a value in a key that a protector with other values has found clean", () => {
  const record = { Bluebird: 1 };
  expect(createProtector().protect(record)).toEqual(record);
  expect(createProtector({ values: { project: ["Bluebird"] } }).protect(record)).toEqual({ "***": 1 });
});
