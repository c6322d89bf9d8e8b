/** What ends the proxy. */
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Time to end the server, but less than the two seconds after which the official client kills the proxy. */
const WIND_DOWN_MS = 1500;

/** Listens for the signal to stop, until it is disposed of. */
export class StopSignal implements Disposable {
  readonly received: Promise<NodeJS.Signals>;
  /** From then on, nothing is waited for: a client that isn't reading would keep the proxy alive for ever. */
  readonly overdue: Promise<void>;
  wasReceived = false;
  private readonly listener: (signal: NodeJS.Signals) => void;

  constructor() {
    const { promise, resolve } = Promise.withResolvers<NodeJS.Signals>();
    this.received = promise;
    this.overdue = promise.then(() => new Promise((done) => setTimeout(done, WIND_DOWN_MS)));
    this.listener = (signal) => {
      this.wasReceived = true;
      resolve(signal);
    };
    for (const signal of SIGNALS) process.on(signal, this.listener);
  }

  [Symbol.dispose](): void {
    for (const signal of SIGNALS) process.off(signal, this.listener);
  }
}
