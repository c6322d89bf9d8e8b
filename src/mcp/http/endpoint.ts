import { once } from "node:events";
import { request as httpRequest, type IncomingMessage } from "node:http";
import { request as httpsRequest } from "node:https";

/** Why a request got no answer, in words for the client. It names the server's origin only: a path may hold a secret. */
export class ConnectionFailure extends Error {}

export interface HttpRequest {
  method: "GET" | "POST" | "DELETE";
  headers: Record<string, string>;
  body?: string;
  signal: AbortSignal;
  /** Called once all of the request has left. */
  onSent?(): void;
}

const MAX_REDIRECTS = 5;
const KEEP_ALIVE_MS = 15_000;

const CAUSES: Record<string, string> = {
  ECONNREFUSED: "it refused the connection",
  ECONNRESET: "it dropped the connection",
  EPIPE: "it dropped the connection",
  ENOTFOUND: "there is no host of that name",
  EAI_AGAIN: "its name could not be looked up",
  ETIMEDOUT: "the connection timed out",
};

/** The one URL of a Streamable HTTP server. Nothing is sent to another origin. */
export class Endpoint {
  /** @param headers The user's own, for every request. */
  constructor(
    private url: URL,
    private readonly headers: Record<string, string>,
  ) {}

  failure(cause: string): ConnectionFailure {
    return new ConnectionFailure(`tamis got no answer from ${this.url.origin}: ${cause}.`);
  }

  /** Gives what is no failure of the network as it is. */
  explained(error: unknown): unknown {
    const { code } = error as NodeJS.ErrnoException;
    return typeof code === "string" && /^[A-Z]/.test(code)
      ? this.failure(CAUSES[code] ?? `the connection failed (${code})`)
      : error;
  }

  /** Gives the response once its headers have come. A redirect is remembered, so that later calls are sent once. */
  async send(request: HttpRequest): Promise<IncomingMessage> {
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const { url } = this;
      const response = await this.sendOnce(url, request);
      const { statusCode = 0, headers } = response;
      if (statusCode < 300 || statusCode > 399) return response;
      response.destroy();
      const target = URL.canParse(headers.location ?? "", url.href) ? new URL(headers.location ?? "", url) : undefined;
      if (target?.origin !== url.origin) {
        throw this.failure(
          `it redirects to another origin, ${target?.origin}. If you trust that one, give it to --url`,
        );
      }
      // After any other redirect, the server may have acted on the request.
      if (statusCode !== 307 && statusCode !== 308)
        throw this.failure(`it redirects with status ${statusCode}. Check --url`);
      this.url = target;
    }
    throw this.failure("its redirects form a loop");
  }

  private async sendOnce(url: URL, { method, headers, body, signal, onSent }: HttpRequest): Promise<IncomingMessage> {
    // A connection is used once. On a reused one, a drop may mean that the server never saw the call, or that it did.
    const options = { method, headers: { ...this.headers, ...headers }, signal, agent: false };
    const request = (url.protocol === "https:" ? httpsRequest : httpRequest)(url, options);
    request.setSocketKeepAlive(true, KEEP_ALIVE_MS);
    // A later failure reaches whoever reads the response.
    request.on("error", () => {});
    request.end(body, onSent);
    const [response] = await once(request, "response");
    return response;
  }
}
