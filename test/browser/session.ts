import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { CLI, folder } from "../support/cli.ts";
import { startUi, type Ui } from "../support/ui.ts";

const OFFLINE = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

function chromiumOnPath() {
  const candidates = process.env.PATH.split(delimiter).map((directory) => join(directory, "chromium"));
  const path = candidates.find((candidate) => existsSync(candidate));
  if (!path) throw new Error("The browser tests need chromium on PATH.");
  return path;
}

/** One tab with the playground, and a scratch folder that holds what it opens and downloads. */
class Session {
  requests = [];
  /** Uncaught errors, and what the browser logs, such as a breach of the content security policy. */
  complaints = [];

  constructor(page, url, files) {
    Object.assign(this, { page, url, folder: folder(files) });
    page.context().on("request", (request) => this.requests.push(request));
    page.on("pageerror", (error) => this.complaints.push(error.message));
    page.on("console", (message) => this.complaints.push(message.text()));
  }

  forgiveFailedLoads() {
    this.complaints = this.complaints.filter((complaint) => !complaint.includes("ERR_FAILED"));
  }

  settled() {
    return this.page.waitForSelector("body[data-state=ready]", { timeout: 100_000 });
  }

  async pick(name) {
    await this.page.setInputFiles("#file", join(this.folder, name));
    await this.page.locator("#input-name", { hasText: name }).waitFor();
  }

  async open(name) {
    await this.pick(name);
    await this.settled();
  }

  async choose(name) {
    await this.page.getByRole("radio", { name }).check();
    await this.settled();
  }

  async fill(selector, text) {
    await this.page.fill(selector, text);
    await this.settled();
  }

  tile(path) {
    return this.page.locator("#map").getByRole("button", { name: `${path}, ` });
  }

  async addRule(path, op) {
    await this.tile(path).click({ position: { x: 8, y: 8 } });
    await this.page.getByRole("button", { name: op, exact: true }).click();
    await this.settled();
  }

  text(selector) {
    return this.page.textContent(selector);
  }

  async download(selector) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.page.click(selector)]);
    const path = join(this.folder, download.suggestedFilename());
    await download.saveAs(path);
    return readFileSync(path, "utf8");
  }

  /** Puts a text in the place of the whole input, by way of the clipboard. */
  async paste(text) {
    await this.page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
    await this.page.press("#input", "ControlOrMeta+a");
    await this.page.press("#input", "ControlOrMeta+v");
    await this.settled();
  }

  async click(selector) {
    await this.page.click(selector);
    await this.settled();
  }

  async restore(reply) {
    await this.page.fill("#reply", reply);
    return this.text("#restored");
  }

  /** Has a shell run the command that the page shows. */
  async shell(more = "") {
    const script = `tamis() { "$NODE" "$CLI" "$@"; }; ${await this.text("#command")} ${more}`;
    const env = { ...process.env, NODE: process.execPath, CLI, TAMIS_KEY: "" };
    return spawnSync("sh", ["-c", script], { cwd: this.folder, env, encoding: "utf8", maxBuffer: 1 << 28 });
  }

  /** Downloads the rules, and gives what the command that the page shows then writes. */
  async runCommand(more = "") {
    await this.download("#download-rules");
    const { status, stdout, stderr } = await this.shell(more);
    expect(status, stderr).toBe(0);
    return stdout;
  }
}

/** Starts `tamis ui` and a browser for one test file, and gives the function that opens a tab. */
export function usePlayground() {
  let ui: Ui;
  let browser: Browser;
  beforeAll(async () => {
    ui = await startUi();
    browser = await chromium.launch({ executablePath: chromiumOnPath(), args: OFFLINE });
  });
  afterAll(async () => {
    ui?.stop();
    await browser?.close();
  });
  return async (files = {}, { url = ui.url, ...options } = {}) => {
    const permissions = ["clipboard-read", "clipboard-write"];
    const context = await browser.newContext({ viewport: { width: 1366, height: 850 }, permissions, ...options });
    const session = new Session(await context.newPage(), url, files);
    onTestFinished(async () => {
      await context.close();
      expect(session.complaints).toEqual([]);
    });
    await session.page.goto(url);
    return session;
  };
}

/** The JSON text of support tickets, whose ids a double can't hold. */
export function tickets(count) {
  const rows = Array.from({ length: count }, (_, index) => ({
    id: "ID",
    email: `user${(index * 7) % 5003}@example.com`,
    team: ["Billing", "Returns", "Hardware"][index % 3],
    body: `Parcel ${index} is late. Copy in desk${index % 11}@example.org when it has shipped.`,
    debug: { trace: `span ${index * 7919} of the gateway`, retries: index % 4 },
  }));
  let id = 12345678901234567890n;
  return JSON.stringify({ tickets: rows }).replaceAll('"ID"', () => String(id++));
}
