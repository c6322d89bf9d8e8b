import type { Workers } from "../conversation/workers.ts";

/** Beyond this, the server has to wait before it can write more. */
const MAX_WAITING_BYTES = 64 * 1024 * 1024;
const LOG_METHOD = /notifications\\?\/message/;

/**
 * Lets a server's small lines pass its large ones, which are handled one at a time and in their order. A message for
 * the log keeps its place, since it may repeat a value that only the result before it shows to be sensitive.
 */
export class LargeLines {
  /** Resolves once the lines that are waiting now have been handled. */
  settled: Promise<void> = Promise.resolve();
  private bytes = 0;

  constructor(
    private readonly workers: Workers | undefined,
    private readonly handle: (line: Buffer) => Promise<void>,
  ) {}

  /** Resolves when the next line may be taken. */
  async take(line: Buffer): Promise<void> {
    const waits = this.workers?.isLarge(line.length) || (this.bytes > 0 && LOG_METHOD.test(line.toString()));
    if (!waits) return this.handle(line);
    if (this.bytes + line.length > MAX_WAITING_BYTES) await this.settled;
    this.bytes += line.length;
    this.settled = this.settled.then(async () => {
      await this.handle(line);
      this.bytes -= line.length;
    });
  }
}
