import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { networkInterfaces } from "node:os";
import { dirname, join, relative } from "node:path";
import { text } from "node:stream/consumers";
import { expect } from "vitest";
import { pointAtTamis } from "../../src/cli/agents/table.ts";
import { CLI, folder } from "../support/cli.ts";
import type { Agent } from "./agents.ts";
import { Provider, type Script } from "./provider.ts";

if (Object.keys(networkInterfaces()).join() !== "lo") {
  throw new Error("The agents may run only where there is nothing but loopback. Use scripts/check-agents.sh.");
}

type Files = Record<string, string>;

/** The user's name, which is in the path of the home folder. */
export const USER = "mkowalczyk";
export const REMOTE_TOKEN = `ghp_${"Fake0".repeat(7)}x`;

interface Turn {
  prompt?: string;
  resumes?: boolean;
  /** The flags of `tamis run`. Without them, the agent runs directly. */
  tamis?: string[];
  /** Arguments for the agent, before the usual ones. */
  before?: string[];
}

export function writeFiles(root: string, files: Files): void {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(root, name)), { recursive: true });
    fs.writeFileSync(join(root, name), content);
  }
}

/** A home folder, a project in it, and a provider, for one test. */
export class Workspace {
  private readonly root = folder();
  readonly home = join(this.root, "home", USER);
  readonly project = join(this.home, "shop");
  readonly env: Record<string, string>;

  private constructor(
    private readonly agent: Agent,
    readonly provider: Provider,
    files: Files,
  ) {
    const setup = agent.setup(provider.url);
    const [bin, temporary] = ["bin", "tmp"].map((name) => join(this.root, name));
    for (const path of [bin, temporary, this.project]) fs.mkdirSync(path, { recursive: true });
    // Node's own folder may hold other copies of the agents.
    fs.symlinkSync(process.execPath, join(bin, "node"));
    const PATH = `${bin}:/usr/bin:/bin`;
    this.env = { HOME: this.home, TMPDIR: temporary, PATH, SHELL: "/bin/bash", ...setup.env };
    // The provider hangs up on a request for a tunnel. Looking a name up would fail too, but only after seconds.
    this.env.HTTPS_PROXY = provider.url;
    this.env.NO_PROXY = "127.0.0.1";
    writeFiles(this.home, setup.files ?? {});
    writeFiles(this.project, files);
    const git = (...args: string[]) => execFileSync("git", args, { cwd: this.project, env: this.env });
    git("init", "--quiet", "--initial-branch=main");
    git("remote", "add", "origin", `https://deploy:${REMOTE_TOKEN}@git.example/shop.git`);
  }

  static async of(agent: Agent, files: Files = {}): Promise<Workspace> {
    return new Workspace(agent, await Provider.start(), files);
  }

  /** Runs the agent for one turn, whatever comes of it. */
  async attempt(script: Script | undefined, { prompt = "Do the task.", resumes = false, tamis, before = [] }: Turn) {
    this.provider.script = script;
    const launcher = tamis ? [process.execPath, CLI, "run", ...tamis, "--"] : [];
    const [file, ...args] = [...launcher, this.agent.program, ...before, ...this.agent.args(prompt, resumes)];
    const env = { ...this.env, PWD: this.project };
    const child = spawn(file, args, { cwd: this.project, env, stdio: ["ignore", "pipe", "pipe"], timeout: 50_000 });
    const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "exit")]);
    if (this.provider.errors.length > 0) throw this.provider.errors[0];
    return { status, stdout, stderr };
  }

  /** Runs the agent for one turn, in which the script has to reach its end. */
  async run(script: Script, turn: Turn = {}) {
    const result = await this.attempt(script, turn);
    expect(result.status, result.stderr + result.stdout).toBe(0);
    expect(script.next(), `The turn ended early.\n${result.stdout}\n${result.stderr}`).toEqual({ done: true });
    return result;
  }

  /** Where a prompt arrives, and whether an address in it has been hidden by then. */
  async route(turn: Turn) {
    const { requests } = this.provider;
    const earlier = requests.length;
    const { status, stderr } = await this.attempt(undefined, { ...turn, prompt: "Write to ann@fakecorp.com." });
    expect(status, stderr).toBe(0);
    const own = requests.slice(earlier);
    const paths = [...new Set(own.map(({ path }) => path))];
    return { paths, isProtected: !JSON.stringify(own).includes("ann@fakecorp.com") };
  }

  /** The upstreams that tamis would use. No gateway is started, and nothing connects to them. */
  async upstreams(): Promise<string[]> {
    const upstreams: string[] = [];
    const gatewayTo = async (upstream: string) => {
      upstreams.push(upstream);
      return this.provider.url;
    };
    const surroundings = { home: this.home, cwd: this.project, systemRoot: this.root, gatewayTo, warn() {} };
    await pointAtTamis([this.agent.program], this.env, surroundings);
    return upstreams;
  }

  /** Which of these values have reached the provider. */
  leaked(values: string[]): string[] {
    return values.filter((value) => this.provider.seen.includes(value));
  }

  files(): Files {
    const paths = fs
      .readdirSync(this.project, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => relative(this.project, join(entry.parentPath, entry.name)))
      .filter((path) => !path.startsWith(".git/"));
    return Object.fromEntries(paths.map((path) => [path, fs.readFileSync(join(this.project, path), "utf8")]));
  }
}
