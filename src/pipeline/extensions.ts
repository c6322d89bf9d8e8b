import { type InputFormat, READ_FORMATS } from "../formats/table.ts";

/** The format that a file's name stands for. */
export function formatOf(path: unknown): InputFormat | undefined {
  const extension = typeof path === "string" ? /\.(\w+?)(?:\.gz)?$/.exec(path.toLowerCase())?.[1] : undefined;
  return READ_FORMATS.find(({ extensions }) => extensions.includes(extension as string))?.name;
}
