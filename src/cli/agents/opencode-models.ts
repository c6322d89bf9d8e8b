import type { Environment } from "./agent.ts";
import { parseLayer, type Table, textAt } from "./settings-file.ts";
import { ANTHROPIC_API, GEMINI_API, OPENAI_API } from "./variables.ts";

/** A model that opencode offers. */
export interface Model {
  provider: string;
  id: string;
  /** Where its requests go. It is missing if tamis can't stand before it. */
  upstream: string | undefined;
}

/** The AI SDK's packages that speak a protocol that tamis reads, and where each goes without a base URL. */
const PACKAGES = new Map<string | undefined, { upstream?: string; variable?: string }>([
  ["@ai-sdk/anthropic", { upstream: `${ANTHROPIC_API}/v1`, variable: "ANTHROPIC_BASE_URL" }],
  ["@ai-sdk/openai", { upstream: OPENAI_API, variable: "OPENAI_BASE_URL" }],
  ["@ai-sdk/google", { upstream: `${GEMINI_API}/v1beta` }],
  ["@ai-sdk/openai-compatible", {}],
  ["@openrouter/ai-sdk-provider", { upstream: "https://openrouter.ai/api/v1" }],
  ["@ai-sdk/cerebras", { upstream: "https://api.cerebras.ai/v1" }],
  ["@ai-sdk/groq", { upstream: "https://api.groq.com/openai/v1" }],
  ["@ai-sdk/mistral", { upstream: "https://api.mistral.ai/v1" }],
  ["@ai-sdk/xai", { upstream: "https://api.x.ai/v1" }],
]);

/** opencode has code of its own for these, which may choose the address whatever the base URL is. */
const SPECIAL_PROVIDER = /^(?:amazon-bedrock|azure|cloudflare-ai-gateway|github-copilot|gitlab|google-vertex|sap-ai)/;

/** In `opencode models --verbose`, a model is its name on a line and then an indented JSON object. */
const LISTED_MODEL = /^([^\s/]+)\/(.+?)\r?\n(\{\r?\n[\s\S]*?^\})/gm;

function upstreamOf(model: Table, baseUrl: string | undefined, env: Environment): string | undefined {
  const known = PACKAGES.get(textAt(model, "api", "npm"));
  if (!known) return undefined;
  const url = baseUrl ?? textAt(model, "api", "url") ?? ((known.variable && env[known.variable]) || known.upstream);
  const filled = url?.replace(/\$\{([^}]+)\}/g, (placeholder, name) => env[name] ?? placeholder);
  if (filled?.includes("${")) return undefined;
  return filled?.replace(/\/$/, "") === ANTHROPIC_API ? `${ANTHROPIC_API}/v1` : filled;
}

/** @param signIns opencode's credentials. An OAuth sign-in brings a `fetch` of its own, which may go anywhere. */
export function modelsIn(listing: string, config: Table, signIns: Table, env: Environment): Model[] {
  return [...listing.matchAll(LISTED_MODEL)].map(([, provider, id, json]) => {
    const isSpecial = SPECIAL_PROVIDER.test(provider) || textAt(signIns, provider, "type") === "oauth";
    const baseUrl = textAt(config, "provider", provider, "options", "baseURL");
    const { settings } = parseLayer(json, `opencode's description of ${provider}/${id}`);
    return { provider, id, upstream: isSpecial ? undefined : upstreamOf(settings, baseUrl, env) };
  });
}
