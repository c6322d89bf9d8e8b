import type { Sink } from "../../value/sink.ts";
import type { TextCodec } from "../format.ts";
import { wholeReader } from "../reader.ts";
import { readYaml } from "../yaml.ts";

export const yamlCodec: TextCodec<Sink> = {
  open: (sink, context) => wholeReader("YAML", (text) => readYaml(text, context), sink),
};
