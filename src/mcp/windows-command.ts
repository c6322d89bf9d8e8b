import { win32 } from "node:path";
import { TamisError } from "../value/errors.ts";

export interface Launch {
  file: string;
  args: string[];
  /** Whether the arguments are quoted already. */
  isVerbatim: boolean;
}

type Environment = Partial<Record<"PATH" | "PATHEXT" | "COMSPEC", string>>;

function locate(command: string, env: Environment, isFile: (path: string) => boolean): string | undefined {
  const extensions = (env.PATHEXT ?? ".COM;.EXE;.BAT;.CMD").split(";").filter(Boolean);
  // Beside npx.cmd lies a shell script named npx, which Windows can't run.
  const hasExtension = extensions.some((extension) => command.toUpperCase().endsWith(extension.toUpperCase()));
  const names = hasExtension ? [command] : extensions.map((extension) => command + extension);
  const folders = /[\\/]/.test(command) ? [""] : (env.PATH ?? "").replaceAll('"', "").split(";").filter(Boolean);
  return folders.flatMap((folder) => names.map((name) => win32.join(folder, name))).find(isFile);
}

/**
 * One argument of a batch file. cmd.exe reads it twice, and then the C runtime does. All three take `""` as staying
 * inside the quotes, where only `%` is still special. An empty substring of %cd% after each keeps it from naming a
 * variable.
 */
function quoted(argument: string): string {
  if (/[\r\n]/.test(argument)) {
    throw new TamisError("option", "Windows can't pass a line break to a .cmd or .bat file. Start the program itself.");
  }
  // Backslashes are escapes only before a quote, the closing one included.
  const escaped = argument.replace(/\\+/g, (slashes, at: number) =>
    (argument[at + slashes.length] ?? '"') === '"' ? slashes + slashes : slashes,
  );
  return `"${escaped.replaceAll('"', '""').replaceAll("%", "%%cd:~,%")}"`;
}

/** How Windows starts a command. Batch files, such as `npx`, run only inside cmd.exe. */
export function windowsLaunch(
  [command, ...args]: string[],
  env: Environment,
  isFile: (path: string) => boolean,
): Launch {
  const file = locate(command, env, isFile) ?? command;
  if (!/\.(?:cmd|bat)$/i.test(file)) return { file, args, isVerbatim: false };
  const line = [file, ...args].map(quoted).join(" ");
  return { file: env.COMSPEC ?? "cmd.exe", args: ["/d", "/e:on", "/v:off", "/s", "/c", `"${line}"`], isVerbatim: true };
}
