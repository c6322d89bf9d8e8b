import { expect, it } from "vitest";
import { createProtector } from "../../src/entries/index.ts";

it.each([
  ["To EMAIL-1[corp.test].", "To ann@corp.test."],
  ["EMAIL 1[corp.test]: paid", "ann@corp.test: paid"],
  ["CORREO_1\\[corp.test\\] y TELÉFONO_1[+49]", "ann@corp.test y +49 221 1234567"],
  ["EMAIL-1[other.test]", "ann@corp.test[other.test]"],
  ["EMAIL-1[EMAIL_1[corp.test]]", "ann@corp.test[ann@corp.test]"],
  ["EMAIL-2[corp.test]", "EMAIL-2[corp.test]"],
  ["Email-1[corp.test]", "Email-1[corp.test]"],
])("%s restores to %s, however it is cut", async (written, restored) => {
  const protector = createProtector({ mode: "pseudonymize", hints: ["email", "phone"] });
  protector.protect("ann@corp.test, +49 221 1234567");
  expect(protector.restore(written)).toBe(restored);
  for (const size of [1, 2, 5]) {
    const chunks = ReadableStream.from(written.match(new RegExp(`.{1,${size}}`, "g")));
    expect((await Array.fromAsync(chunks.pipeThrough(protector.restoreStream()))).join("")).toBe(restored);
  }
});
