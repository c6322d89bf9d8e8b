import { Backlog } from "../formats/reader.ts";
import { defaultFormat } from "../node/prepare-file.ts";
import type { OutputFormat } from "../pipeline/options.ts";
import { parse } from "../pipeline/parse.ts";
import { prepareInMemory } from "../pipeline/prepare.ts";
import { lineEndOf } from "../pipeline/write.ts";
import type { Warn } from "../value/errors.ts";
import { LIMITS, tooLarge } from "../value/limits.ts";
import type { Value } from "../value/value.ts";

/** Decodes the data in a reply before it is restored, and writes it anew, so that no real value breaks its notation. */
export function dataRestorer(
  { to, output }: { to?: OutputFormat; output?: string },
  restore: (data: Value) => Value,
  onWarning: Warn,
): { push(piece: string, isLast: boolean): Promise<string> } {
  const reply = new Backlog();
  return {
    async push(piece, isLast) {
      reply.add(piece);
      if (reply.length > LIMITS.memory) throw tooLarge("Reading a reply");
      if (!isLast) return "";
      const data = restore(parse(reply.text, { from: "reply", onWarning }));
      const { text, format, report } = await prepareInMemory(data, { to: to ?? defaultFormat("reply", output) }, false);
      for (const warning of report.warnings) onWarning(warning);
      return text + lineEndOf(text, format);
    },
  };
}
