import * as fc from "fast-check";
import { it } from "vitest";
import { damaged, runs } from "../../support/arbitraries.ts";
import { expectTextOrRefusal } from "../../support/fuzz-documents.ts";
import { attachment, multipart, part } from "./mails.ts";

const INNER = part(['To: qq: "qq, qq" <qq@qq>, =?koi8-r?B?cXE=?= <qq@qq>;', "Content-Type: text/html"], "<p>qq</p>");
const MAIL = multipart([
  part(["Content-Type: message/rfc822"], INNER),
  attachment("text/xml; charset=koi8-r", "qq.xml", "<qq/>"),
]);
const SAMPLES = [MAIL, `From qq Tue Mar  3 10:00:00 2026\n${INNER}\nFrom qq Tue Mar  3 10:00:01 2026\n${MAIL}`];
const PIECES = [...'\r\n :;,"<>=?-@\0ÿ', "\r\n\r\n", "--b\r\n", "=?", "?=", "From ", "qq", ".pdf", ".xlsx"];

it("gives text, or an error of ours that quotes nothing, for any damaged mail", async () => {
  await fc.assert(
    fc.asyncProperty(damaged(fc.constantFrom(...SAMPLES), PIECES), (mail) => expectTextOrRefusal(mail, "eml")),
    runs(600),
  );
});
