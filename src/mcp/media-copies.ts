import { mapStrings } from "../value/leaves.ts";
import { objectOr, type Value } from "../value/value.ts";

/** Shorter data may stand in a string by chance. */
const MIN_DATA_CHARACTERS = 64;

function dataOf(block: Value): string | undefined {
  const { data, resource } = objectOr(block);
  const found = data ?? objectOr(resource).blob;
  return typeof found === "string" && found.length >= MIN_DATA_CHARACTERS ? found : undefined;
}

const referenceTo = (index: number): string => `(the data of content block ${index + 1})`;

function replaced(value: Value, blocks: Value[], change: (text: string, data: string, index: number) => string): Value {
  const data = blocks.map(dataOf);
  if (!data.some(Boolean)) return value;
  return mapStrings(value, (text) =>
    data.reduce((so: string, each, index) => (each ? change(so, each, index) : so), text),
  );
}

/** Structured content with a few words in the place of each image, sound or blob that a block carries too. */
export function withoutMedia(value: Value, blocks: Value[]): Value {
  return replaced(value, blocks, (text, data, index) => text.replaceAll(data, referenceTo(index)));
}

/** Undoes `withoutMedia`, with the data that the blocks hold now. */
export function withMedia(value: Value, blocks: Value[]): Value {
  return replaced(value, blocks, (text, data, index) => text.replaceAll(referenceTo(index), () => data));
}
