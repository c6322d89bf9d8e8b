import { expect, test } from "vitest";
import { readInput } from "../../playground/worker/read.ts";
import { docx, paragraph } from "../formats/docx/documents.ts";

const formatOf = async (content, name) => (await readInput(Buffer.from(content), undefined, name)).from;

test.each([
  ["json", '{"a": 1}'],
  ["json", '{"a": 1, "b": '],
  ["json", '```json\n[{"a": 1}]\n```'],
  ["jsonl", '{"a": 1}\n{"a": 2}\n'],
  ["csv", 'name,note\nAnn,"late, again"\n'],
  ["csv", "Preis;Stück\n10,50;3\n"],
  ["csv", "First Name,Last Name,Date of birth\nAnn,Lee,1990-01-01\n"],
  ["tsv", "a\tb\n1\t2"],
  ["yaml", "server:\n  port: 80 # open\n"],
  ["yaml", "- a: 1\n- a: 2\n"],
  ["toon", "rows[2]{a,b}:\n  1,2\n  3,4"],
  ["xml", "<a><b>1</b></a>"],
  ["html", "<!doctype html><p>Hello"],
  ["eml", "From: ann@corp.test\nTo: bo@corp.test\nSubject: Hi\n\nHello"],
  ["text", "2026-03-01 10:00:00,123 INFO a\n2026-03-01 10:00:01,456 INFO b\n"],
  ["text", "[INFO] started\n[WARN] slow\n"],
  ["text", "INFO: started\nERROR: disk full\nINFO: stopped\n"],
  ["text", "<13>Mar  1 10:00:00 host sshd: closed\n"],
  ["text", "Hello, Ann\nThanks, Bob\n"],
  ["text", "Note: call back tomorrow"],
  ["text", "# Shopping\n\n- milk\n- eggs\n"],
  ["text", 'Use this:\n\n```json\n{"a": 1}\n```\nDoes it work?'],
  ["text", "202 555 147"],
  ["text", " \n"],
])("a paste is read as %s: %j", async (format, text) => {
  expect(await formatOf(text)).toBe(format);
});

test("a file's name decides, but a text file may hold JSON, and a nameless one anything", async () => {
  expect(await formatOf("a,b\n1,2\n", "a.yaml")).toBe("yaml");
  expect(await formatOf("a,b\n1,2\n", "a.txt")).toBe("text");
  expect(await formatOf('{"a": 1}', "a.log")).toBe("json");
  expect(await formatOf(docx(paragraph("Hello")), "download")).toBe("docx");
});
