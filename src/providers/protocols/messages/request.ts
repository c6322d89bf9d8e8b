import { isObject, type JsonObject, objectOr, withMembers } from "../../../value/value.ts";
import {
  attachment,
  byMember,
  byType,
  data,
  field,
  fileOf,
  fixed,
  history,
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
  type ToolCall,
  text,
  textBlockOf,
} from "../../shape.ts";
import { argumentsOf, resultOf, unknownBlock } from "../../shapes/calls.ts";
import { reasoningOf } from "../../shapes/reasoning.ts";
import { withSettings } from "../../shapes/settings.ts";
import { offeredTool, schema } from "../../shapes/tools.ts";

export const reasoning = reasoningOf({ texts: ["thinking", "text"], signatures: ["signature"] });
const textBlock = textBlockOf("text", ["cache_control"]);
const file = fileOf(({ media_type }) => ({ mediaType: stringOr(media_type) }));

export const callOf = (block: JsonObject): ToolCall => ({
  id: stringOr(block.id),
  tool: stringOr(block.name),
  isForScript: isObject(block.caller) && block.caller.type !== "direct",
});
const CALL_NAMES = kept("name toolset_name server_name caller");
export const toolUse = members({ ...CALL_NAMES, input: argumentsOf(callOf, false) });

const incompleteUse = members({ ...CALL_NAMES, partial_json: argumentsOf(callOf, true) });

const tool = withSettings({
  name: offeredTool,
  description: text,
  input_schema: schema,
  input_examples: data,
  tools: (slot, contents) => tool(slot, contents),
  ...kept(
    "allowed_callers allowed_domains blocked_domains caching mcp_server_name response_inclusion url_sources user_location",
  ),
});

const toolChange = members({ tool: members({ ...CALL_NAMES, definition: fixed(tool) }) });
export const citations = byType({ web_search_result_location: keep }, prose, prose);

/** A summary has no id, but it comes back with the same signature or text. */
export const summaryId = ({ signature, encrypted_content, content }: JsonObject): string =>
  stringOr(signature) || stringOr(encrypted_content) || stringOr(content);

/** What the provider's own tools gave. They ran on pseudonyms, as the model did. */
const serverResult = members({
  caller: keep,
  content: byType({ image: keep }, prose, members(kept("error_code file_type stop_reason"), prose, prose)),
});

function blocksOf(ofText: Shape, ofOthers?: Shape): Shape {
  const inner: Shape = (slot, contents) => userBlocks(slot, contents);
  const ofResult: Shape = (slot, contents) => resultBlocks(slot, contents);
  const describeResult = ({ tool_use_id, is_error }: JsonObject) => ({
    callId: stringOr(tool_use_id),
    isError: is_error === true,
  });
  return byType(
    {
      text: members({ text: ofText, citations, parsed: parsedCopy, parsed_output: parsedCopy }),
      document: attachment(
        members({
          source: byType({
            text: members({ data: text, media_type: keep }),
            base64: members({ data: file, media_type: keep }),
            content: members({ content: inner }),
            url: media,
          }),
        }),
        textBlock,
        // The document keeps its title, and can still be cited.
        (block, own) => withMembers(block, { source: { type: "text", media_type: "text/plain", data: own } }),
      ),
      search_result: members({ content: inner }),
      tool_use: toolUse,
      server_tool_use: toolUse,
      mcp_tool_use: toolUse,
      tool_result: members({ toolset_name: keep, content: resultOf(describeResult, ofResult, textBlock) }),
      tool_addition: toolChange,
      tool_removal: toolChange,
      mcp_tool_listing: fixed(tool),
      compaction: (slot, { references }) => references.push({ id: summaryId(objectOr(slot.value)), use: "beside" }),
      advisor_tool_result: serverResult,
      bash_code_execution_tool_result: serverResult,
      code_execution_tool_result: serverResult,
      mcp_tool_result: serverResult,
      text_editor_code_execution_tool_result: serverResult,
      incomplete_text: members({ text: ofText, citations }),
      incomplete_tool_use: incompleteUse,
      incomplete_server_tool_use: incompleteUse,
      incomplete_mcp_tool_use: incompleteUse,
      thinking: reasoning,
      incomplete_thinking: reasoning,
      image: attachment(media, textBlock),
      browser_state: field,
      ...kept("redacted_thinking fallback tool_reference"),
      ...kept("tool_search_tool_result web_fetch_tool_result web_search_tool_result"),
    },
    ofText,
    ofOthers,
  );
}

const userBlocks = blocksOf(text);
const resultBlocks = blocksOf(text, unknownBlock);
export const assistantBlocks = blocksOf(prose);
const outputConfig = members({ effort: keep, format: members({ schema }) });
const userMessage = members({ content: userBlocks, clear_at: keep, output_config: outputConfig });

export const request = withSettings({
  model: modelId,
  tools: fixed(tool),
  output_config: outputConfig,
  output_format: members({ schema }),
  system: fixed(userBlocks),
  messages: history(
    byMember(
      "role",
      { assistant: members({ content: assistantBlocks }), system: fixed(userMessage) },
      text,
      userMessage,
    ),
  ),
  thread: members({ previous_message_id: reference("continued") }),
  stop_sequences: text,
  context_management: members({ edits: members(kept("clear_tool_inputs exclude_tools keep")) }),
  fallbacks: members({ output_config: outputConfig, ...kept("speed thinking") }, keep),
  ...kept("anthropic_version betas billing_policy container fallback_credit_token inference_geo mcp_servers"),
  ...kept("resumption service_tier speed thinking tool_choice"),
});
