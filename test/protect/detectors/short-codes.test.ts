import { expect, it } from "vitest";
import { createProtector } from "../../../src/protect/protector.ts";

const masked = (text) => createProtector().protect(text);

it.each(["securityCode: 884", "card_security_code=8841", "sent the security code: 8841", "backup_code=1234"])(
  "hides the short code in %j",
  (text) => expect(masked(text)).toBe(text.replace(/\d+$/, "***")),
);

it.each(["exit code: 137", "status_code=404", "const securityCode = 123;"])("leaves %j", (text) => {
  expect(masked(text)).toBe(text);
});
