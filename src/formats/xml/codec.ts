/**
 * XML as data. Whether an element repeats shows only later, so the text is set aside and parsed twice.
 *
 * `<a id="1"><b>x</b><b>y</b></a>` becomes `{ a: { "@id": "1", b: ["x", "y"] } }`.
 */
import type { Warn } from "../../value/errors.ts";
import type { Sink } from "../../value/sink.ts";
import type { TextCodec } from "../format.ts";
import { LeftOut } from "../left-out.ts";
import { TextSpool } from "../spool.ts";
import { counted } from "../toon/errors.ts";
import { XmlBuilder } from "./builder.ts";
import { XmlParser } from "./parser.ts";
import { XmlSurvey } from "./survey.ts";

/** Small enough that a batch's values die young. */
const PIECE_BYTES = 64 * 1024;

function reportOmissions({ comments, instructions, entities }: XmlParser, warn: Warn): void {
  const leftOut = new LeftOut();
  leftOut.add("comment", comments);
  leftOut.add("processing instruction", instructions);
  leftOut.report(warn);
  if (entities.unexpanded === 0) return;
  const references = counted(entities.unexpanded, "reference");
  warn({ message: `Entities from other files are never fetched, so the text has ${references} as typed.` });
}

export const xmlCodec: TextCodec<Sink> = {
  declaredEncoding: (head) => /^\s*<\?xml\s[^>]*?\bencoding\s*=\s*["']([\w.:-]+)/.exec(head)?.[1],
  open(sink, { sizes, makeSpool, warn }) {
    const spool = new TextSpool(makeSpool(true));
    const survey = new XmlSurvey(sizes.member);
    const surveying = new XmlParser(survey);
    return {
      push(text) {
        surveying.push(text);
        spool.append(text);
      },
      end() {
        surveying.end();
        reportOmissions(surveying, warn);
      },
      *secondPass() {
        const builder = new XmlBuilder(survey, sink, makeSpool);
        const building = new XmlParser(builder);
        for (const piece of spool.pieces(PIECE_BYTES)) {
          building.push(piece);
          yield* builder.passOn();
        }
      },
    };
  },
};
