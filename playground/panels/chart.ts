import type { OutputFormat } from "../../src/pipeline/options.ts";
import { byId, element, grouped, radios } from "../dom.ts";
import type { Counts } from "../messages.ts";

export const FORMAT_NAMES: Record<OutputFormat, string> = {
  auto: "Auto",
  toon: "TOON",
  dense: "Dense",
  "json-compact": "Minified JSON",
  json: "JSON",
  jsonl: "JSON Lines",
  csv: "CSV",
  tsv: "TSV",
  yaml: "YAML",
  llm: "LLM",
  properties: "Properties",
  text: "Text",
};

/** The bar chart of tokens by format, whose bars also choose the format. */
export class Chart {
  private readonly rows = (Object.keys(FORMAT_NAMES) as OutputFormat[]).map((format) => {
    const radio = Object.assign(element("input", ""), { type: "radio", name: "to", value: format });
    const [bar, figure] = [element("span", "bar"), element("span", "figure")];
    byId("formats").append(element("label", "", radio, element("span", "", FORMAT_NAMES[format]), figure, bar));
    return { format, bar, figure };
  });

  constructor() {
    radios("to").value = "auto";
  }

  get format(): OutputFormat {
    return radios("to").value as OutputFormat;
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
