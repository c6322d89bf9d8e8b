import { OUTPUT_FORMATS, type OutputFormat } from "../../src/pipeline/options.ts";
import { byId, element, radios } from "../dom.ts";
import type { Counts } from "../messages.ts";
import { grouped, titleOf } from "../wording.ts";

/** The formats that are made to save tokens come first. */
const FORMATS = [...new Set<OutputFormat>(["auto", "dense", "toon", "json-compact", ...OUTPUT_FORMATS])];

/** The bar chart of tokens by format, whose bars also choose the format. */
export class Chart {
  private readonly rows = FORMATS.map((format) => {
    const radio = Object.assign(element("input", ""), { type: "radio", name: "to", value: format });
    const [bar, figure] = [element("span", "bar"), element("span", "figure")];
    byId("formats").append(element("label", "", radio, element("span", "", titleOf(format)), figure, bar));
    return { format, bar, figure };
  });

  get format(): OutputFormat {
    return radios("to").value as OutputFormat;
  }

  set format(format: OutputFormat) {
    radios("to").value = format;
  }

  show(counts: Counts): void {
    const most = Math.max(1, ...this.rows.map(({ format }) => counts[format] ?? 0));
    for (const { format, bar, figure } of this.rows) {
      const tokens = counts[format];
      figure.textContent = tokens === undefined ? "" : tokens === null ? "can't" : grouped(tokens);
      bar.style.setProperty("--share", String((tokens ?? 0) / most));
    }
  }
}
