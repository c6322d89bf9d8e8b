import { MORE_TOOL } from "../conversation/more/request.ts";

/** `tamis_more`, with which a model gets what a budget has cut. */
export interface MoreTool {
  name: string;
  description: string;
  inputSchema: { type: "object"; properties: Record<string, Record<string, unknown>>; required: string[] };
  /** Takes the model's arguments, parsed or as JSON text. Give its answer to the model as it is. */
  run(args: unknown): Promise<string>;
}

/** A copy, since some clients change the schema that they are given. */
export function describeMoreTool(): Omit<MoreTool, "run"> {
  const { name, description, inputSchema } = JSON.parse(JSON.stringify(MORE_TOOL));
  return { name, description, inputSchema };
}
