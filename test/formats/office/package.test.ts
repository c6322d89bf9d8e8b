import { randomBytes } from "node:crypto";
import { crc32 as nodeCrc32 } from "node:zlib";
import { describe, expect, it } from "vitest";
import { crc32 } from "../../../src/formats/office/crc32.ts";
import { OfficePackage } from "../../../src/formats/office/package.ts";
import { type Parts, packageParts, relationshipsOf, spoolOf, zipOf } from "./packages.ts";

const MAIN = "word/document.xml";
const WORD = "application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml";
const W = "http://schemas.openxmlformats.org/wordprocessingml/2006/main";

const fileOf = (main: Parts[string], others: Parts = {}, level?: 0): Uint8Array =>
  zipOf({ ...packageParts(MAIN, WORD), [MAIN]: main, ...others }, level);
const open = (bytes: Uint8Array): OfficePackage => new OfficePackage(spoolOf(bytes), "docx");

function eventsOf(bytes: Uint8Array): unknown[] {
  const events: unknown[] = [];
  const file = open(bytes);
  file.readXml(file.mainPart, {
    open: (name, attributes) => events.push([name, Object.entries(attributes).filter(([key]) => key !== "xmlns")]),
    text: (text) => events.push(text),
    close: (name) => events.push(`/${name}`),
  });
  return events;
}

/** Rewrites a zip's directory so that its sizes and offsets are in zip64 fields. */
function asZip64(zip: Uint8Array): Uint8Array {
  const bytes = Buffer.from(zip);
  const wide = (...numbers: number[]): Buffer => Buffer.from(BigUint64Array.from(numbers, BigInt).buffer);
  const start = bytes.readUint32LE(bytes.length - 6);
  const entries: Buffer[] = [];
  for (let at = start; at < bytes.length - 22;) {
    const entry = bytes.subarray(at, at + 46 + bytes.readUint16LE(at + 28));
    entries.push(entry, Buffer.from([1, 0, 24, 0]), wide(...[24, 20, 42].map((field) => entry.readUint32LE(field))));
    for (const field of [24, 20, 42]) entry.writeUint32LE(0xffffffff, field);
    entry.writeUint16LE(28, 30);
    at += entry.length;
  }
  const directory = Buffer.concat(entries);
  const end64 = [Buffer.from("PK\x06\x06"), Buffer.alloc(36), wide(directory.length, start)];
  const locator = [Buffer.from("PK\x06\x07\0\0\0\0"), wide(start + directory.length), Buffer.alloc(4)];
  return Buffer.concat([
    bytes.subarray(0, start),
    directory,
    ...end64,
    ...locator,
    bytes.subarray(-22).fill(255, 8, 20),
  ]);
}

describe("an Office package", () => {
  const usual = `<w:p xmlns:w="${W}" w:id="1" n="2">é &amp; ü</w:p>`;
  const attributes = [
    ["w:id", "1"],
    ["n", "2"],
  ];

  it.each<[string, Uint8Array]>([
    ["the usual prefix", fileOf(usual)],
    ["other prefixes", fileOf(`<p xmlns="${W}" xmlns:a="${W}" a:id="1" n="2">é &amp; ü</p>`)],
    ["strict names", fileOf(usual.replace(W, "http://purl.oclc.org/ooxml/wordprocessingml/main"))],
    ["CDATA", fileOf(usual.replace("é &amp; ü", "<![CDATA[é & ü]]>"))],
    ["a byte-order mark", fileOf(`\ufeff${usual}`)],
    ["UTF-16LE", fileOf(Buffer.from(`\ufeff${usual}`, "utf16le"))],
    ["UTF-16BE with no mark", fileOf(Buffer.from(usual, "utf16le").swap16())],
    ["no compression", fileOf(usual, {}, 0)],
    ["zip64", asZip64(fileOf(usual))],
  ])("gives the same events with %s", (_, bytes) => {
    expect(eventsOf(bytes)).toEqual([["w:p", attributes], "é & ü", "/w:p"]);
  });

  it("ends a prefix's meaning with the element that declares it", () => {
    const events = eventsOf(fileOf(`<w:p xmlns:w="${W}"><w:t xmlns:w="urn:other"/><w:t/></w:p>`));
    expect(events.filter((event) => typeof event === "string")).toEqual(["/?:t", "/w:t", "/w:p"]);
  });

  it("reads a part of many pieces", () => {
    const text = randomBytes(100_000).toString("hex").replaceAll("a", "€");
    expect(eventsOf(fileOf(`<a>${text}</a>`))[1]).toBe(text);
  });

  it("follows relationships and content types", () => {
    const listed = relationshipsOf(["image", "../Media/a%20b.PNG"], ["hyperlink", "https://example.test/a/../b"]);
    const file = open(fileOf("<a/>", { "word/_rels/document.xml.rels": listed, "media/a b.png": "" }));
    const [image, link] = file.relationships(MAIN);
    expect([image.type, file.has(image.target), file.contentType(image.target)]).toEqual(["image", true, "image/png"]);
    expect(link).toEqual({ id: "rId2", type: "hyperlink", target: "https://example.test/a/../b", isExternal: true });
  });

  const compoundFile = (stream: string): Buffer =>
    Buffer.concat([Buffer.from("d0cf11e0a1b11ae1", "hex"), Buffer.alloc(632), Buffer.from(stream, "utf16le")]);
  const changed = Buffer.from(fileOf("<a>1000</a>", {}, 0));
  changed.write("9", changed.indexOf("1000"));

  it.each<[string, () => Uint8Array, RegExp]>([
    ["a password", () => compoundFile("EncryptedPackage"), /password.*save a copy/],
    ["an old file", () => compoundFile("WordDocument"), /97-2003 \(\.doc\).*save it as \.docx/],
    ["OpenDocument", () => zipOf({ "META-INF/manifest.xml": "<a/>" }), /OpenDocument.*save it as \.docx/],
    ["another Office format", () => zipOf(packageParts("a.xml", "a.spreadsheetml.sheet")), /--from xlsx/],
    ["another zip", () => zipOf({ "a.txt": "a" }), /Unpack it/],
    ["text", () => Buffer.from("a,b\n"), /isn't a zip archive/],
    ["a file that was cut short", () => fileOf("<a/>").subarray(0, 300), /damaged: its end is missing/],
    ["a changed byte", () => changed, /damaged: the part word\/document.xml fails its checksum/],
    ["a missing part", () => zipOf(packageParts(MAIN, WORD)), /word\/document.xml is missing/],
    ["broken XML", () => fileOf("<a></b>"), /broken at line 1, column 7/],
    ["an entity", () => fileOf('<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>'), /broken at line 1/],
    ["deep nesting", () => fileOf("<a>".repeat(1001)), /1,000 levels/],
    ["an endless text", () => fileOf(Buffer.alloc(30_000_000, "a").fill("<a>", 0, 3)), /16 MB/],
  ])("names the cause for %s", (_, bytes, message) => {
    expect(() => eventsOf(bytes())).toThrow(message);
  });

  it("refuses what unpacks too far, counting every reading of the same bytes", () => {
    const file = open(fileOf(Buffer.alloc(4_000_000, " ")));
    expect(() => Array.from({ length: 10 }, () => [...file.text(MAIN)])).toThrow(/200 times its size/);
  });

  it("computes the checksum that zlib does", () => {
    const bytes = randomBytes(1003);
    expect(crc32(bytes.subarray(501), crc32(bytes.subarray(0, 501)))).toBe(nodeCrc32(bytes));
  });
});
