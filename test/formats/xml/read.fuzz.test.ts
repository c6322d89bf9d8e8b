import * as fc from "fast-check";
import { it } from "vitest";
import { damaged, runs } from "../../support/arbitraries.ts";
import { expectTextOrRefusal } from "../../support/fuzz-documents.ts";

const SAMPLES = [
  '<?xml version="1.0" encoding="latin1"?>\n<qq a="qq"><b>qq</b><c/><b><![CDATA[qq]]></b><!-- qq --><?qq qq?></qq>',
  '<!DOCTYPE a [<!ENTITY e "qq&#65;"><!ENTITY f \'&e;&e;\'><!ENTITY g SYSTEM "qq">]><a>&f;<b c="&e;"/>&g;</a>',
];
const PIECES = [..."<>/&;#\"'=![]-?:% \n\0\ud800", "&e;", "&f;", "&#0;", "&#x110000;", "<b>", "</b>", "<!--", "]]>"];

it("gives data, or an error of ours that quotes nothing, for any damaged XML", async () => {
  await fc.assert(
    fc.asyncProperty(damaged(fc.constantFrom(...SAMPLES), PIECES), (xml) =>
      expectTextOrRefusal(Buffer.from(xml), "xml"),
    ),
    runs(1000),
  );
});
