import { isObject, type JsonObject, objectOr } from "../../../value/value.ts";
import {
  all,
  attachment,
  byMember,
  byType,
  fixed,
  keep,
  kept,
  media,
  members,
  modelId,
  parsedCopy,
  prose,
  reference,
  type Shape,
  stringOr,
  type TextBlock,
  type ToolCall,
  text,
  unreadable,
} from "../../shape.ts";
import { argumentsOf, resultOf, unknownBlock } from "../../shapes/calls.ts";
import { reasoningOf } from "../../shapes/reasoning.ts";
import { metadata, withSettings } from "../../shapes/settings.ts";
import { offeredTool, outputSchema, schema, toolChoice } from "../../shapes/tools.ts";
import { offsetsInto } from "../openai/citations.ts";
import { fileData, fileUrl, inputText, isMarkedAsError } from "../openai/conventions.ts";

const reasoning = reasoningOf({
  texts: ["text", "summary", "content"],
  signatures: ["encrypted_content", "signature"],
});

export const partsOf = (ofText: Shape, ofOthers?: Shape): Shape =>
  byType(
    {
      input_text: members({ text: ofText }),
      output_text: members({
        text: ofText,
        annotations: all(offsetsInto("text"), prose),
        logprobs: keep,
        parsed: parsedCopy,
      }),
      refusal: members({ refusal: ofText }),
      input_file: attachment(members({ file_data: fileData, file_url: fileUrl, detail: keep }), inputText),
      input_image: attachment(media, inputText),
      output_audio: members({ transcript: ofText, data: keep }),
      reasoning_text: reasoning,
      input_audio: keep,
    },
    ofText,
    ofOthers,
  );

const hasScriptCaller = ({ caller }: JsonObject): boolean => isObject(caller) && caller.type !== "direct";

/** A built-in tool has no name, so `shell_call` is a call of the tool `shell`. */
export const callOf = (item: JsonObject): ToolCall => ({
  id: stringOr(item.call_id ?? item.id),
  tool: stringOr(item.name) || stringOr(item.type).replace(/_call$/, ""),
  isForScript: hasScriptCaller(item),
});

const CALL_NAMES = kept("name namespace caller server_label execution created_by agent");
const jsonArguments = argumentsOf(callOf, true);
const plainArguments = argumentsOf(callOf, false);

/** The calls that the program carries out. */
export const CALLS: Record<string, Shape> = {
  function_call: members({ ...CALL_NAMES, arguments: jsonArguments, parsed_arguments: parsedCopy }),
  custom_tool_call: members({ ...CALL_NAMES, input: plainArguments }),
  apply_patch_call: members({ ...CALL_NAMES, operation: plainArguments }),
  shell_call: members({ ...CALL_NAMES, action: plainArguments }),
  local_shell_call: members({ ...CALL_NAMES, action: plainArguments }),
  computer_call: members({ action: plainArguments, actions: plainArguments, pending_safety_checks: keep }),
};

const outputOf = (content: Shape, textBlock?: TextBlock): Shape =>
  members({
    ...CALL_NAMES,
    output: resultOf(
      (item) => ({
        callId: stringOr(item.call_id ?? item.id),
        statedName: item.name,
        isError: isMarkedAsError(item),
        isForScript: hasScriptCaller(item),
      }),
      content,
      textBlock,
    ),
  });

const toolOutput = outputOf(partsOf(text, unknownBlock), inputText);
const textOutput = outputOf(byType({}, text, unknownBlock));

const environment = members(
  {
    skills: byType({ inline: unreadable("a skill in a zip file", "Upload it with a client that has no tamis") }),
    ...kept("memory_limit network_policy"),
  },
  keep,
);

const tool = withSettings({
  name: offeredTool,
  description: text,
  parameters: schema,
  input_schema: schema,
  output_schema: outputSchema,
  tools: (slot, contents) => tool(slot, contents),
  format: members({ syntax: keep }),
  environment,
  container: environment,
  ...kept("allowed_callers allowed_tools execution require_approval server_label"),
  ...kept("filters ranking_options search_content_types search_context_size user_location"),
  ...kept("action background input_fidelity input_image_mask moderation output_format quality size"),
});

const storedItem = reference("alone");
const userMessage = members({ content: partsOf(text), phase: keep });

const message = byMember(
  "role",
  {
    assistant: members({ content: partsOf(prose), phase: keep }),
    system: fixed(userMessage),
    developer: fixed(userMessage),
    "": all(storedItem, members({})),
  },
  text,
  userMessage,
);

/** A call that the provider carried out. It ran on pseudonyms, as the model did. */
const serverCall = members(
  { ...CALL_NAMES, fingerprint: keep, outputs: byType({ image: keep }, prose, prose) },
  prose,
  prose,
);
const agentParts = partsOf(prose, prose);
const toolList = members({ ...CALL_NAMES, tools: fixed(tool) });

export const items = byType(
  {
    "": message,
    message: all(reference("beside"), message),
    item_reference: storedItem,
    compaction: members({ encrypted_content: reference("beside") }),
    ...CALLS,
    function_call_output: toolOutput,
    custom_tool_call_output: toolOutput,
    apply_patch_call_output: textOutput,
    local_shell_call_output: textOutput,
    shell_call_output: outputOf(members({ stdout: text, stderr: text })),
    computer_call_output: members({ output: members({ image_url: keep }), acknowledged_safety_checks: keep }),
    tool_search_call: members({ ...CALL_NAMES, arguments: plainArguments }),
    mcp_call: members({ ...CALL_NAMES, arguments: jsonArguments, output: prose, error: prose }),
    multi_agent_call: members({ ...CALL_NAMES, action: keep, arguments: jsonArguments }),
    multi_agent_call_output: members({ ...CALL_NAMES, action: keep, output: agentParts }),
    agent_message: members({ ...kept("agent author recipient"), content: agentParts }),
    mcp_approval_request: members({ ...CALL_NAMES, arguments: jsonArguments }),
    code_interpreter_call: members({ code: plainArguments, outputs: byType({ image: keep }, prose, prose) }),
    file_search_call: serverCall,
    web_search_call: serverCall,
    program: serverCall,
    program_output: serverCall,
    additional_tools: toolList,
    tool_search_output: toolList,
    mcp_list_tools: toolList,
    reasoning,
    image_generation_call: keep,
  },
  text,
);

const variables: Shape = (slot, contents) => {
  const names = Object.keys(objectOr(slot.value));
  const variable = byType({}, members({}), partsOf(text));
  members(Object.fromEntries(names.map((name) => [name, variable])))(slot, contents);
};

export const request = withSettings({
  model: modelId,
  previous_response_id: reference("continued"),
  conversation: reference("continued"),
  tools: fixed(tool),
  text: fixed(members({ verbosity: keep, format: members({ name: keep, description: text, schema }) })),
  prompt: members({ version: keep, variables }),
  instructions: fixed(items),
  input: items,
  items,
  metadata,
  tool_choice: toolChoice,
  ...kept("include moderation prompt_cache_options prompt_cache_retention reasoning service_tier truncation"),
});
