/** Answers one thread's requests. Requests and answers are copied as `structuredClone` copies them. */
export interface Service<Request, Answer> {
  (request: Request): Answer | Promise<Answer>;
  /** Whether the bytes in an answer are moved, and not copied. */
  movesBytes?: boolean;
}

/** What a worker thread can be started for. Each module's `serve` is given the setup, once in each thread. */
export const SERVICES = {
  run: () => import("./run-service.ts"),
  gateway: () => import("../proxy-workers/gateway-service.ts"),
  mcp: () => import("../../mcp/worker-service.ts"),
};

export type ServiceName = keyof typeof SERVICES;

type Serve<Name extends ServiceName> = Awaited<ReturnType<(typeof SERVICES)[Name]>>["serve"];
type Started<Name extends ServiceName> = Awaited<ReturnType<Serve<Name>>>;

export type SetupOf<Name extends ServiceName> = Parameters<Serve<Name>>[0];
export type RequestOf<Name extends ServiceName> = Parameters<Started<Name>>[0];
export type AnswerOf<Name extends ServiceName> = Awaited<ReturnType<Started<Name>>>;
