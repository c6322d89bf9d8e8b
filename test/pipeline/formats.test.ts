import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { createProtector, parse, prepare } from "../../src/entries/index.ts";
import { openVault, prepareFile } from "../../src/entries/node.ts";
import { IN_MEMORY } from "../../src/formats/reader.ts";
import { MemorySpool } from "../../src/formats/spool.ts";
import { READ_FORMATS } from "../../src/formats/table.ts";
import { readAttachment } from "../../src/pipeline/attachment.ts";
import { openInput, readAll } from "../../src/pipeline/input.ts";
import { gather } from "../../src/value/sink.ts";
import { folder } from "../support/cli.ts";

const PDF = readFileSync(new URL("../formats/pdf/samples/partly-scanned.pdf", import.meta.url));
const READ_ONLY = ["xml", "html", "xlsx", "docx", "pptx", "pdf", "eml"];

it.each(["extensions", "mediaTypes"])("no two formats share one of their %s", (field) => {
  const all = READ_FORMATS.flatMap((format) => format[field] ?? []);
  expect(all).toEqual([...new Set(all)]);
});

describe.each(READ_ONLY)("%s", (format) => {
  it("is an error as an output, and as an output's extension", async () => {
    const cwd = folder({ "a.json": "[1]" });
    const output = join(cwd, `out.${format}`);
    await expect(prepare([1], { to: format })).rejects.toThrow(`reads ${format}, but can't write it`);
    await expect(prepareFile(join(cwd, "a.json"), output)).rejects.toThrow(`reads ${format}, but can't write it`);
    expect(existsSync(output)).toBe(false);
  });

  it("is referred from parse to prepare", () => {
    expect(() => parse("", { from: format })).toThrow(`await prepare(input, { from: "${format}"`);
  });
});

it("plain text that passes as it is may keep such an extension", async () => {
  const cwd = folder({ "a.xml": "<a>ann@corp.test</a>" });
  await prepareFile(join(cwd, "a.xml"), join(cwd, "b.xml"), { from: "text", protector: createProtector() });
  expect(readFileSync(join(cwd, "b.xml"), "utf8")).toBe("<a>***</a>");
});

it.each([
  ['<?xml version="1.0"?><a/>', "--from xml"],
  ["<!doctype html><p>", "--from html"],
  ["From: ann@corp.test\nTo: bo@corp.test\n\nHello", "--from eml"],
  ["%PDF-1.4", "--from pdf"],
])("%j that is read as JSON is told to use %s", (input, advice) =>
  expect(prepare(Buffer.from(input), { from: "json" })).rejects.toThrow(advice),
);

it("a reader waits outside the vault's lock", async () => {
  const cwd = folder({ "good.pdf": PDF, "bad.pdf": "%PDF-1.4" });
  const opened = await openVault(join(cwd, "vault"));
  let updates = 0;
  const update = (work) => {
    updates++;
    return opened.update(work);
  };
  const vaultFile = { path: opened.path, vault: opened.vault, update };
  const options = { vaultFile, protector: createProtector({ mode: "pseudonymize", vault: opened.vault }) };
  await expect(prepareFile(join(cwd, "bad.pdf"), join(cwd, "out"), options)).rejects.toThrow(/damaged/);
  expect(updates).toBe(0);
  await prepareFile(join(cwd, "good.pdf"), join(cwd, "out"), options);
  expect(readFileSync(join(cwd, "out"), "utf8")).toContain("Write to EMAIL_1\n");
  expect(updates).toBe(1);
});

it("a reader tells where each page starts in its text", async () => {
  const places = [];
  let text = "";
  const sink = gather("A test", (value) => {
    text = value;
  });
  const onPlace = (offset, name) => places.push([name, offset]);
  const context = { sizes: IN_MEMORY, makeSpool: () => new MemorySpool(), warn() {}, onPlace };
  await readAll(await openInput({ from: "pdf" }, sink, context), PDF);
  expect(places).toEqual([
    ["page 1", 0],
    ["page 3", text.indexOf("\n## Page 3")],
  ]);
});

describe("an attachment", () => {
  it.each([{ mediaType: "application/pdf" }, { name: "A.PDF" }, { mediaType: "Application/PDF; x=1", name: "a.txt" }])(
    "is known by %j",
    async (label) => expect((await readAttachment(PDF, label)).text).toContain("Write to ann@corp.test"),
  );

  it.each([{ mediaType: "image/svg+xml" }, { mediaType: "text/rtf" }, { name: "a.zip" }, { name: "a.csv.gz" }, {}])(
    "has no reader as %j",
    async (label) => expect(await readAttachment(PDF, label)).toBeUndefined(),
  );

  it("stays as it was written, if it is data in text", async () => {
    const label = { mediaType: "text/csv; charset=iso-8859-2" };
    expect(await readAttachment(Buffer.from([97, 59, 0xb3]), label)).toEqual({ text: "a;ł", warnings: [] });
  });
});
