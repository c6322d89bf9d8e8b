import { writeJson } from "../../formats/json/write.ts";
import { isContainer, isObject, type JsonObject, objectOr, type Value, withMembers } from "../../value/value.ts";
import { HEADER_NAME, type Mirror } from "./mirrored-headers.ts";

const ANNOTATION = "x-mcp-header";
const MAX_TOOL_PAGES = 100;

function annotationsIn(value: Value): number {
  if (!isContainer(value)) return 0;
  const own = isObject(value) && typeof value[ANNOTATION] === "string" ? 1 : 0;
  return Object.values(value).reduce((sum: number, member) => sum + annotationsIn(member), own);
}

function mirrorsUnder(schema: Value, keys: string[]): Mirror[] {
  return Object.entries(objectOr(objectOr(schema).properties)).flatMap(([key, property]) => {
    const { [ANNOTATION]: header, type } = objectOr(property);
    const isValid = typeof header === "string" && HEADER_NAME.test(header) && type !== "object" && type !== "array";
    return isValid ? [{ header, keys: [...keys, key] }] : mirrorsUnder(property, [...keys, key]);
  });
}

/** Gives `undefined` where an annotation is not valid, for which a client has to leave the tool out. */
function mirrorsOf(inputSchema: Value): Mirror[] | undefined {
  const mirrors = mirrorsUnder(inputSchema, []);
  const distinct = new Set(mirrors.map(({ header }) => header.toLowerCase()));
  return distinct.size === annotationsIn(inputSchema) ? mirrors : undefined;
}

/** Which arguments each tool wants repeated in headers. */
export class ToolMirrors {
  private readonly byTool = new Map<Value, Mirror[]>();

  /** @param list Asks the server for a page of its tools, which `learn` then gets. */
  constructor(
    private readonly list: (params: JsonObject) => Promise<JsonObject>,
    private readonly warn: (message: string) => void,
  ) {}

  /** Gives the tools that can be called. */
  learn(tools: Value[]): Value[] {
    return tools.filter((tool) => {
      const { name = null, inputSchema = null } = objectOr(tool);
      const mirrors = mirrorsOf(inputSchema);
      if (mirrors) this.byTool.set(name, mirrors);
      else this.warn(`Left out the tool ${writeJson(name)}, whose x-mcp-header is not valid.`);
      return mirrors !== undefined;
    });
  }

  forget(): void {
    this.byTool.clear();
  }

  /** A client may call a tool that it knows from an earlier run, so the list is asked for where it is needed. */
  async of({ name, _meta }: JsonObject): Promise<Mirror[]> {
    const params = { _meta: withMembers(objectOr(_meta), { progressToken: undefined }) };
    let cursor: Value | undefined;
    for (let page = 0; !this.byTool.has(name) && page < MAX_TOOL_PAGES; page++) {
      cursor = (await this.list(withMembers(params, { cursor }))).nextCursor;
      if (typeof cursor !== "string") break;
    }
    return this.byTool.get(name) ?? [];
  }
}
