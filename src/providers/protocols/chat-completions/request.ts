import { type JsonObject, objectOr } from "../../../value/value.ts";
import {
  all,
  attachment,
  byMember,
  byType,
  data,
  field,
  fixed,
  history,
  keep,
  kept,
  media,
  members,
  modelId,
  parsedCopy,
  prose,
  type Shape,
  stringOr,
  text,
} from "../../shape.ts";
import { argumentsOf, resultOf, unknownBlock } from "../../shapes/calls.ts";
import { reasoningOf } from "../../shapes/reasoning.ts";
import { metadata, service, withSettings } from "../../shapes/settings.ts";
import { offeredTool, schema, toolChoice } from "../../shapes/tools.ts";
import { offsetsInto } from "../openai/citations.ts";
import { chatText, fileData, isMarkedAsError } from "../openai/conventions.ts";

/** Reasoning, as the providers that follow this API name it. */
export const REASONING_KEYS = [
  "reasoning",
  "reasoning_content",
  "reasoning_details",
  "reasoning_opaque",
  "reasoning_text",
  "thinking_blocks",
];

const reasoning = reasoningOf({
  texts: ["text", "thinking", "summary", "content"],
  signatures: ["signature", "thoughtSignature", "thought_signature", "encrypted_content", "reasoning_opaque"],
});

export const partsOf = (ofText: Shape, ofOthers?: Shape): Shape =>
  byType(
    {
      text: members({ text: ofText }),
      refusal: members({ refusal: ofText }),
      file: attachment(members({ file: members({ file_data: fileData }) }), chatText),
      image_url: attachment(media, chatText),
      video_url: attachment(media, chatText),
      audio_url: attachment(media, chatText),
      thinking: reasoning,
      ...kept("input_audio redacted_thinking"),
    },
    ofText,
    ofOthers,
  );

/** The id is beside the object that holds the name and the arguments. */
const toolCall: Shape = (slot, contents) => {
  const id = stringOr(objectOr(slot.value).id);
  const call = (owner: JsonObject) => ({ id, tool: stringOr(owner.name) });
  members({
    function: members({ name: keep, arguments: argumentsOf(call, true), parsed_arguments: parsedCopy }),
    custom: members({ name: keep, input: argumentsOf(call, false) }),
  })(slot, contents);
};

const REASONING = { ...Object.fromEntries(REASONING_KEYS.map((key) => [key, reasoning])), reasoning_opaque: keep };

export const reasoningPieces = members(
  { ...REASONING, content: byType({ thinking: reasoning }, keep, keep) },
  keep,
  keep,
);

export const assistantMessage = members({
  ...REASONING,
  audio: members({ transcript: prose, data: keep }),
  content: partsOf(prose),
  annotations: all(offsetsInto("content"), field),
  refusal: prose,
  parsed: parsedCopy,
  tool_calls: byType({}, undefined, toolCall),
  function_call: members({
    name: keep,
    arguments: argumentsOf(({ name }) => ({ id: "", tool: stringOr(name) }), true),
  }),
});

const toolMessage = members({
  name: keep,
  content: resultOf(
    (message) => ({
      callId: stringOr(message.tool_call_id),
      tool: message.role === "function" ? stringOr(message.name) : undefined,
      statedName: message.name,
      isError: isMarkedAsError(message),
    }),
    partsOf(text, unknownBlock),
    chatText,
  ),
});

const functionTool = members({ name: offeredTool, description: text, parameters: schema });

const userMessage = members({ content: partsOf(text) });

export const request = withSettings({
  model: modelId,
  tools: fixed(
    withSettings({
      function: functionTool,
      custom: members({
        name: offeredTool,
        description: text,
        format: members({ grammar: members({ syntax: keep }) }),
      }),
    }),
  ),
  functions: fixed(functionTool),
  response_format: fixed(members({ json_schema: members({ name: keep, description: text, schema }) })),
  ...{ guided_json: schema, json_schema: schema, structured_outputs: members({ json: schema }) },
  messages: history(
    byMember(
      "role",
      {
        assistant: assistantMessage,
        tool: toolMessage,
        function: toolMessage,
        system: fixed(userMessage),
        developer: fixed(userMessage),
      },
      text,
      userMessage,
    ),
  ),
  prediction: members({ content: partsOf(text) }),
  metadata,
  chat_template_kwargs: data,
  data_sources: service,
  stop: text,
  tool_choice: toolChoice,
  ...kept("audio function_call modalities moderation prompt_cache_options prompt_cache_retention reasoning_effort"),
  ...kept("service_tier stream_options verbosity web_search_options"),
});
