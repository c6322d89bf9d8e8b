import { LOOPBACK } from "../../node/loopback.ts";
import type { Environment, Surroundings } from "./agent.ts";

export const OPENAI_API = "https://api.openai.com/v1";
export const ANTHROPIC_API = "https://api.anthropic.com";
export const GEMINI_API = "https://generativelanguage.googleapis.com";

/** What the providers' own clients read. LangChain and LiteLLM read the aliases first. */
const VARIABLES = [
  { name: "OPENAI_BASE_URL", aliases: ["OPENAI_API_BASE"], upstream: OPENAI_API },
  { name: "ANTHROPIC_BASE_URL", aliases: ["ANTHROPIC_API_BASE", "ANTHROPIC_API_URL"], upstream: ANTHROPIC_API },
  { name: "GOOGLE_GEMINI_BASE_URL", aliases: [], upstream: GEMINI_API },
];

/** The variables that point any program at gateways. */
export async function baseUrlVariables(env: Environment, { gatewayTo }: Surroundings): Promise<Environment> {
  const pointed: Environment = {};
  for (const { name, aliases, upstream } of VARIABLES) {
    const given = [name, ...aliases].filter((variable) => env[variable]);
    for (const variable of given) pointed[variable] = await gatewayTo(env[variable] as string, variable);
    pointed[name] ??= given.length > 0 ? pointed[given[0]] : await gatewayTo(upstream, name);
  }
  return pointed;
}

/** The variables that keep a program from sending its unprotected requests to the gateway by way of a proxy. */
export function proxyExceptions(env: Environment): Environment {
  if (!Object.keys(env).some((name) => /^(?:https?|all)_proxy$/i.test(name) && env[name])) return {};
  const withLoopback = (list: string | undefined): string => {
    if (!list) return LOOPBACK;
    return list === "*" ? list : `${list},${LOOPBACK}`;
  };
  return { NO_PROXY: withLoopback(env.NO_PROXY || env.no_proxy), no_proxy: withLoopback(env.no_proxy || env.NO_PROXY) };
}
