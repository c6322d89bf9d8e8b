import type { Feature } from "../legend.ts";
import { ABSENT, type Node } from "../plan/node.ts";
import type { Field, Shape } from "../plan/shape.ts";
import { hasPattern } from "../plan/shapes.ts";
import { keyText, quoted, type Separator } from "../syntax.ts";
import { templateText } from "../templates/template.ts";

export interface DeclarationContext {
  features: Set<Feature>;
  separator: Separator;
  /** Writes a constant that stands under this key. */
  constantText(node: Node, key: string | undefined): string;
}

interface PatternContext extends DeclarationContext {
  /** A shape without parentheses saves the colon before a nested object's fields, which is a token. */
  isBare?: boolean;
}

/** What the shape gives for a field, or where a record's value goes. */
function valueText(field: Field, context: PatternContext): string {
  const { constant, copyOf, template, inner, isArray = false } = field;
  if (inner) return patternText(inner, isArray, context);
  if (constant) return context.constantText(constant, field.isItem ? undefined : field.key);
  context.features.add(template ? "template" : "insertion");
  return template ? `\`${templateText(template)}\`` : templateText([copyOf ?? field]);
}

function memberText(field: Field, context: PatternContext): string {
  const key = keyText(field.key, context.separator);
  if (field.role === "position" && field.name === field.key) return key;
  if (context.isBare && field.inner && !field.isArray) return key + valueText(field, context);
  if (field.role !== "name") return `${key}:${valueText(field, context)}`;
  context.features.add(field.constant === ABSENT ? "optional" : "usual");
  return field.constant === ABSENT ? `${key}?` : `${key}?:${valueText(field, context)}`;
}

function patternText(fields: readonly Field[], isArray: boolean, context: PatternContext): string {
  const members = fields.map((field) => (isArray ? valueText(field, context) : memberText(field, context)));
  const text = members.join(context.separator);
  return isArray ? `[${text}]` : `{${text}}`;
}

/** The line that declares a shape. */
export function declarationOf(shape: Shape, context: DeclarationContext): string {
  const { features, separator } = context;
  const header = `@${shape.name}(${shape.byPosition.map(({ name }) => keyText(name, separator)).join(separator)})`;
  features.add("shape");
  for (const { key } of shape.keyParts) features.add(key);
  if (shape.template) {
    features.add("text");
    return `${header}=${quoted(templateText(shape.template))}`;
  }
  if (!shape.hasParentheses) {
    features.add("bare");
    return `@${shape.name}=${patternText(shape.fields, false, { ...context, isBare: true })}`;
  }
  if (!hasPattern(shape)) return header;
  features.add("pattern");
  return `${header}=${patternText(shape.fields, false, context)}`;
}
