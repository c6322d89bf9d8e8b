import type { Writer } from "../format.ts";
import { writeYaml, YamlWriter } from "./write.ts";

export const yamlWriter: Writer = {
  write: (value, { typedYaml }) => writeYaml(value, typedYaml),
  open({ typedYaml }, { emit }) {
    const sink = new YamlWriter(emit, typedYaml);
    const onDocuments = (): void => {
      sink.writesDocuments = true;
    };
    return { sink, onDocuments };
  },
};
