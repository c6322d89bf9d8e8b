import { getMember, type JsonObject, setMember, type Value } from "../../value/value.ts";
import { Sentence, TEXT_KEY } from "./sentence.ts";
import { type ElementPath, isBlank } from "./survey.ts";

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
    const isMixed = content.some((part) => typeof part === "string" && !isBlank(part));
    if (!this.hasChildren || isMixed) {
      const text = this.hasChildren ? this.mixedContent() : ((content[0] as string | undefined) ?? "");
      if (!attributes && typeof text === "string") return text;
      return text === "" ? (attributes as JsonObject) : { ...attributes, [TEXT_KEY]: text };
    }
    const members = attributes ?? {};
    for (const part of content) {
      if (typeof part === "string") continue;
      const { name, repeats } = part.path;
      const list = repeats ? (getMember(members, name) as Value[] | undefined) : undefined;
      if (list) list.push(part.value);
      else setMember(members, name, repeats ? [part.value] : part.value);
    }
    return members;
  }

  /** A member for each `<key>` and the element after it, unless the element holds anything else. */
  entries(): JsonObject | undefined {
    const parts = this.content.filter((part) => typeof part !== "string" || !isBlank(part));
    const entries = attributeMembers(this.attributes) ?? {};
    for (let at = 0; at < parts.length; at += 2) {
      const [key, entry] = [parts[at], parts[at + 1]];
      if (typeof key !== "object" || typeof entry !== "object" || key.path.name !== "key") return undefined;
      if (typeof key.value !== "string" || Object.hasOwn(entries, key.value)) return undefined;
      const isBoolean = entry.value === "" && /^(?:true|false)$/.test(entry.path.name);
      setMember(entries, key.value, isBoolean ? entry.path.name : entry.value);
    }
    return entries;
  }

  private mixedContent(): Value {
    const items: Value[] = [];
    const sentence = new Sentence((item) => items.push(item));
    for (const part of this.content) {
      if (typeof part === "string") sentence.text(part);
      else sentence.child(part.path.name, part.value);
    }
    sentence.endWords();
    return items.length === 1 ? items[0] : items;
  }
}
