import type { Conversation } from "../../conversation/conversation.ts";
import { hiddenNumberTest } from "../../conversation/hidden-numbers.ts";
import { loosenSchema } from "../../conversation/loosen-schema.ts";
import { MASK } from "../../value/sealed.ts";
import { deleteMember, equal, type Value } from "../../value/value.ts";
import type { Choices, Contents } from "../shape.ts";

/**
 * A masked choice can't be told from another, and a call that has it is stopped. So it goes, and where none is left the
 * model may write any string.
 */
function dropMaskedChoices({ owner, key, given }: Choices): void {
  const isMasked = (choice: Value, index: number): boolean =>
    typeof choice === "string" && choice.includes(MASK) && !equal(choice, given[index]);
  const left = [owner[key]].flat().filter((choice, index) => !isMasked(choice, index));
  if (left.length === given.length) return;
  if (left.length > 0) owner[key] = left;
  else {
    deleteMember(owner, key);
    owner.type ??= "string";
  }
}

/** Changes a protected request's schemas in place, so that the model can write what it was shown. */
export function adaptSchemas({ schemas, choices }: Contents, conversation: Conversation): void {
  for (const list of choices) dropMaskedChoices(list);
  if (schemas.length === 0 || !conversation.restoresWords) return;
  const hidesNumber = hiddenNumberTest(conversation);
  for (const { value, set } of schemas) set(loosenSchema(value, hidesNumber));
}
