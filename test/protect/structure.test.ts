import { describe, expect, it } from "vitest";
import { createProtector } from "../../src/protect/protector.ts";
import { isUnstreamable } from "../../src/value/sink.ts";
import { runProtect } from "./samples.ts";

/** Each case is made from what is to be hidden, so that the same call gives the expected output. */
const LABELLED = {
  "a name and a value": (x) => ({ name: "DB_PASSWORD", value: x }),
  "a list as the value": (x) => ({ value: [x], tags: [1], name: "password" }),
  "a distant label": (x) => ({ name: "password", a: 1, b: 2, c: 3, d: 4, e: 5, f: 6, value: x }),
  "…Key and …Value": (x) => ({ OutputKey: "DbPassword", OutputValue: x, Description: "The database" }),
  "…Name and …Value": (x) => ({ widget_name: "api_key", widget_value: x }),
  "a JSON Patch": (x) => ({ op: "replace", path: "/users/0/password", value: x }),
  "a path whose steps count together": (x) => ({ op: "add", path: "/billing_address/city", value: x }),
  "a path as a list": (x) => ({ kind: "E", path: ["user", "password"], lhs: x, rhs: x }),
  "a field's change": (x) => ({ field: "password", from: x, to: x }),
  "a change under its key": (x) => ({ changes: { last_name: { before: x, after: x } } }),
  "from and to under a key": (x) => ({ password: { from: x, to: x } }),
  "a label that is an object": (x) => ({ type: { coding: [], text: "Social Security Number" }, value: x }),
  "a question": (x) => ({ question: "Last name", answer: x }),
  "a pair": (x) => [["password", x]],
  "a flag": (x) => ["run", "--token", x],
  "a program's short option": (x) => ["docker", "login", "-u", "app", "-p", x, "registry"],
  "a JSON Web Key": (x) => ({ d: x, kty: "RSA", e: "AQAB", p: x }),
  "columns and rows": (x) => ({
    columns: ["id", "password", "plan"],
    rows: [
      [1, x, "basic"],
      [2, x, null],
    ],
  }),
  "described columns": (x) => ({ fields: [{ name: "id" }, { name: "surname" }], data: [[1, x]] }),
  "columns in a schema": (x) => ({ schema: { fields: [{ name: "secret" }] }, rows: [{ f: [{ v: x }] }] }),
  "wrapped cells": (x) => ({
    ColumnMetadata: [{ name: "n" }, { name: "password" }],
    Records: [[{ longValue: 1 }, { stringValue: x }]],
  }),
  "rows under any key": (x) => ({ header: ["plan", "password"], grid: [["basic", x]] }),
  "keys and values": (x) => ({ keys: ["plan", "password"], values: ["basic", x] }),
  "a table of names and values": (x) => ({
    columns: ["n", "name", "value"],
    rows: [
      [1, "SMTP_PASSWORD", x],
      [2, "MODE", "live"],
    ],
  }),
  "a header row": (x) => ({ values: [["id", "Password", "Last Name"], ["1", x, x], ["2"]] }),
  "a header row under a title": (x) => [["Staff"], [], ["Desk", "Surname", "Floor"], ["A", x, "3"]],
  "a Kubernetes Secret": (x) => ({ data: { DSN: x }, kind: "Secret", metadata: { name: "db" }, stringData: { a: x } }),
  "an item of a list of Secrets": (x) => ({
    metadata: { name: "db" },
    data: { "tls.crt": x },
    type: "kubernetes.io/tls",
  }),
  "a sensitive output": (x) => ({ sensitive: true, type: "string", value: { host: x } }),
  "a masked variable": (x) => ({ key: "DEPLOY", value: x, masked: true }),
  "a SecureString": (x) => ({ Name: "/prod/main", Type: "SecureString", Value: x }),
  "a map of secrets": (x) => ({
    after: { dsn: x, port: 1, more: [{ pem: x }] },
    after_sensitive: { dsn: true, more: [{ pem: true }] },
  }),
};

const HARMLESS = [
  { a: ["password", "password2"], b: ["email", "line2"] },
  { sensitive: false, value: "eu-west-1" },
  { kind: "ConfigMap", data: { MODE: "live" } },
  { path: "/api/token", value: 15 },
  { name: "Phone", value: 30 },
  { label: "E-mail", value: "email" },
  { label: "Phone", to: "/contact" },
  { labels: ["Email", "Phone"], data: [30, 20] },
  { fields: [{ id: "address" }, { id: "n" }], records: [{ city: "Oslo", n: 1 }, { n: 2 }] },
  { columns: ["id", "plan"], rows: [[1, "basic"]] },
  { product_name: "Password", total_value: "high" },
];

const SECRET = "Zq81xv3";

function reversed(value) {
  if (Array.isArray(value)) return value.map(reversed);
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(
    Object.entries(value)
      .map(([key, member]) => [key, reversed(member)])
      .reverse(),
  );
}

describe.each(Object.entries(LABELLED))("%s", (_name, make) => {
  const protector = createProtector();

  it("labels a value in any member order, also as JSON in a string", () => {
    for (const order of [(value) => value, reversed]) {
      expect(protector.protect(order(make(SECRET)))).toEqual(order(make("***")));
      expect(protector.protect(JSON.stringify(order(make(SECRET))))).toBe(JSON.stringify(order(make("***"))));
    }
  });

  it("labels it in batches", () => {
    for (let seed = 0; seed < 20; seed++)
      expect(runProtect(protector, make(SECRET), seed * 7919).output).toEqual(make("***"));
  });
});

describe("an object that is too large to be one scope", () => {
  const outcomes = (value) =>
    new Set(
      Array.from({ length: 60 }, (_, seed) => {
        try {
          return JSON.stringify(runProtect(createProtector(), value, seed * 7919, { maxScopeCharacters: 8 }).output);
        } catch (error) {
          if (!isUnstreamable(error)) throw error;
          return "given up";
        }
      }),
    );
  const table = (x) => ({ columns: ["id", "password"], rows: Array.from({ length: 30 }, (_, id) => [id, x]) });

  it("streams its rows under an earlier header", () => {
    expect(outcomes(table(SECRET))).toEqual(new Set([JSON.stringify(table("***"))]));
  });

  it.each([(x) => reversed(table(x)), (x) => ({ data: Object.fromEntries(table(x).rows), kind: "Secret" })])(
    "is given up if a label comes too late",
    (make) => {
      expect(outcomes(make(SECRET))).toEqual(new Set([JSON.stringify(make("***")), "given up"]));
    },
  );
});

describe("neighbours", () => {
  it.each(HARMLESS.map((value) => [value]))("give nothing away in %j", (value) => {
    expect(createProtector().protect(value)).toEqual(value);
  });

  it("show that a name is a person's", () => {
    const value = { name: "Quill Feather", roles: ["admin"], email: "a@example.com" };
    expect(createProtector().protect(value)).toEqual({ ...value, name: "***", email: "***" });
  });

  it("show that coordinates are a home's", () => {
    const protector = createProtector();
    expect(protector.protect({ street: "1 Elm St", lat: 42.36 })).toEqual({ street: "***", lat: "***" });
    expect(protector.protect({ station: "North", lat: 42.36 })).toEqual({ station: "North", lat: 42.36 });
  });

  it("declare no secret where secrets are not looked for", () => {
    const value = { sensitive: true, value: SECRET };
    expect(createProtector({ detect: ["email"] }).protect(value)).toEqual(value);
  });
});

describe("names and values in turn", () => {
  it("hides the value of a secret header alone", () => {
    const rawHeaders = ["Host", "api", "X-Api-Key", "fake1Key2", "Accept", "text/html"];
    expect(createProtector().protect(rawHeaders)).toEqual(rawHeaders.with(3, "***"));
  });
});
