import { Readable } from "node:stream";
import { expect, test } from "vitest";
import { idOfBrokenResponse, readPacket } from "../../src/mcp/json-rpc.ts";
import { linesOf } from "../../src/mcp/lines.ts";

async function split(text, size, longest) {
  const bytes = Buffer.from(text);
  const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
    bytes.subarray(at * size, (at + 1) * size),
  );
  const lines = [];
  for await (const some of linesOf(Readable.from(chunks), longest)) lines.push(...some);
  return lines;
}

test.each([1, 2, 5, 100])("gives the same lines from chunks of %i bytes, and ends the last one", async (size) => {
  expect((await split("é😀\r\n\na\u2028b\nlast", size)).map(String)).toEqual(["é😀\r\n", "\n", "a\u2028b\n", "last\n"]);
});

test.each([7, 900, 10_000])("keeps only the ends of a line that is too long, from chunks of %i bytes", async (size) => {
  const [long, next] = await split(`{"result":"${"x".repeat(5000)}","jsonrpc":"2.0","id":4}\nnext\n`, size, 1000);
  expect(long.length).toBeLessThan(1000);
  expect([readPacket(long), idOfBrokenResponse(long), String(next)]).toEqual([undefined, 4, "next\n"]);
});
