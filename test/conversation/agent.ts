import { conversation, message, text, textsOf } from "../mcp/conversation.ts";

/** A model behind the proxy, under `editing`. `call` gives the arguments that the tool gets, or the refusal. */
export function agent(options = {}) {
  const talk = conversation({ editing: true, ...options });
  let id = 0;
  return {
    ...talk,
    read: async (body) => textsOf(await talk.call({ content: [text(body)] }))[0],
    async call(args, name = "tool") {
      const request = message({ id: ++id, method: "tools/call", params: { name, arguments: args } });
      const { toServer, toClient } = await talk.client(request);
      return toServer[0]?.params.arguments ?? { refusal: textsOf(toClient[0].result)[0] };
    },
  };
}

const numbered = (margin) => (file) =>
  file.replace(
    /^(?=[\s\S])/gm,
    (
      (line) => () =>
        margin(++line)
    )(0),
  );

/** How tools show a file. */
export const VIEWS = {
  "as it is": (file) => file,
  "with cat -n's numbers": numbered((line) => `${String(line).padStart(6)}\t`),
  "with arrows": numbered((line) => `${String(line).padStart(6)}→`),
  "with colons, in tags": (file) => `<content>\n${numbered((line) => `${line}: `)(file)}\n(End of file)\n</content>`,
  "with bars": numbered((line) => `${String(line).padStart(5, "0")}| `),
  "in JSON": (file) => JSON.stringify({ exit_code: 0, output: file }),
};

export const patchOf = (path, file) =>
  `*** Begin Patch\n*** Add File: ${path}\n${file.replace(/^(?=[\s\S])/gm, "+")}*** End Patch`;
const hereDocument = (path, file) => `cat > ${path} <<'EOF'\n${file}EOF`;
const template = (content) => `\`${content.replace(/[\\`$]/g, "\\$&")}\``;

/** How a model writes a file, which ends in a line break. */
export const WRITES = {
  "as content": (path, file) => ({ file_path: path, content: file }),
  "as a patch": (path, file) => ({ input: patchOf(path, file) }),
  "in a here-document": (path, file) => ({ command: hereDocument(path, file) }),
  "as a patch in JavaScript": (path, file) => ({
    input: `await tools.apply_patch(${JSON.stringify(patchOf(path, file))});`,
  }),
  "as a patch in a template": (path, file) => ({
    input: `const patch = ${template(patchOf(path, file))};\nawait tools.apply_patch(patch);`,
  }),
  "in a here-document in JavaScript": (path, file) => ({
    input: `await tools.exec_command({ cmd: ${JSON.stringify(hereDocument(path, file))} });`,
  }),
  "from Python": (path, file) => ({
    command: `python3 - <<'PY'\nopen("${path}", "w").write(${JSON.stringify(file)})\nPY`,
  }),
};
