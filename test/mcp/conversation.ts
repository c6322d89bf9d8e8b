import { LineSession } from "../../src/mcp/line-session.ts";
import { Session } from "../../src/mcp/session.ts";
import { createProtector } from "../../src/protect/protector.ts";
import { loadCounter } from "../../src/tokens/count.ts";

export const count = await loadCounter();

export const text = (value) => ({ type: "text", text: typeof value === "string" ? value : JSON.stringify(value) });
export const textsOf = (result) => result.content.map((block) => block.text ?? block.resource?.text);
/** The page and the status of an answer of `tamis_more`. The status leads a page that is JSON but no object. */
export function pageOf(answer) {
  const texts = textsOf(answer);
  return /(?:No more follow\.|"offset":\d+\})$/.test(texts[0]) ? texts.toReversed() : texts;
}
export const message = (members) => ({ jsonrpc: "2.0", ...members });

const lineOf = (sent) => Buffer.from(typeof sent === "string" ? sent : `${JSON.stringify(sent)}\n`);
const parsed = (lines = "") =>
  String(lines)
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));

/** A session without processes, in which the test plays both sides. It pseudonymizes unless `protect` is null. */
export function conversation({ protect = {}, rules = [], tools, vaultFile, restores = true, ...toolOptions } = {}) {
  const warnings = [];
  const session = new Session({
    rules,
    tools,
    restores,
    protector: protect ? createProtector({ mode: "pseudonymize", vault: vaultFile?.vault, ...protect }) : undefined,
    to: "json-compact",
    count,
    ...toolOptions,
    warn: (warning) => warnings.push(warning),
  });
  const framed = new LineSession(session);
  const side = (method) => async (sent) => {
    const { toServer, toClient } = await framed[method](lineOf(sent));
    return { toServer: parsed(toServer), toClient: parsed(toClient) };
  };
  const [client, server] = [side("fromClient"), side("fromServer")];
  let lastId = 1000;
  /** The result that the client gets, where the server gives this one. */
  const ask = async (method, params, result) => {
    const id = ++lastId;
    const { toClient } = await client(message({ id, method, params }));
    return (toClient[0] ?? (await server(message({ id, result }))).toClient[0]).result;
  };
  return {
    session,
    framed,
    warnings,
    client,
    server,
    ask,
    call: (result, name = "tool") => ask("tools/call", { name }, result),
    more: (input) => ask("tools/call", { name: "tamis_more", arguments: input }),
    /** The params that the server gets. */
    sent: async (method, params) => (await client(message({ id: ++lastId, method, params }))).toServer[0].params,
  };
}
