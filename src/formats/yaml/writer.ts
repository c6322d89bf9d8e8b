import type { Writer } from "../format.ts";
import { writeYaml, YamlWriter } from "./write.ts";

export const yamlWriter: Writer = {
  write: (value) => writeYaml(value),
  open(_options, { emit }) {
    const sink = new YamlWriter(emit);
    const onDocuments = (): void => {
      sink.writesDocuments = true;
    };
    return { sink, onDocuments };
  },
};
