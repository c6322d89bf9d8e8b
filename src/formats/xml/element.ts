import { batchOf } from "../../value/sink.ts";
import { getMember, type JsonObject, setMember, type Value } from "../../value/value.ts";
import { type ElementPath, isBlank } from "./survey.ts";

export const TEXT_KEY = "#text";

export function attributeMembers(attributes: Record<string, string>): JsonObject | undefined {
  let members: JsonObject | undefined;
  for (const name of Object.keys(attributes)) {
    members ??= {};
    members[`@${name}`] = attributes[name];
  }
  return members;
}

/** An element that is held until its end, and then becomes a value. */
export class HeldElement {
  private readonly content: (string | { path: ElementPath; value: Value })[] = [];
  private hasChildren = false;

  constructor(private readonly attributes: Record<string, string>) {}

  text(text: string): void {
    const { content } = this;
    if (typeof content.at(-1) === "string") content[content.length - 1] += text;
    else if (text !== "") content.push(text);
  }

  child(path: ElementPath, value: Value): void {
    this.hasChildren = true;
    this.content.push({ path, value });
  }

  value(): Value {
    const { content } = this;
    const attributes = attributeMembers(this.attributes);
    if (!this.hasChildren) {
      const text = (content[0] as string | undefined) ?? "";
      if (attributes && text !== "") attributes[TEXT_KEY] = text;
      return attributes ?? text;
    }
    const members = attributes ?? {};
    if (content.some((part) => typeof part === "string" && !isBlank(part))) {
      // Words and elements that make up a sentence have to stay in their order.
      members[TEXT_KEY] = content.map((part) =>
        typeof part === "string" ? part : batchOf(part.path.name, part.value),
      );
      return members;
    }
    for (const part of content) {
      if (typeof part === "string") continue;
      const { name, repeats } = part.path;
      const list = repeats ? (getMember(members, name) as Value[] | undefined) : undefined;
      if (list) list.push(part.value);
      else setMember(members, name, repeats ? [part.value] : part.value);
    }
    return members;
  }
}
