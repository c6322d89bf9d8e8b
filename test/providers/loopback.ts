/** A `fetch` that calls `inner` for loopback alone, and follows no redirect, which could lead elsewhere. */
export const loopbackOnly =
  (inner: typeof fetch): typeof fetch =>
  async (input, init) => {
    const { hostname } = new URL(input instanceof Request ? input.url : input);
    if (hostname !== "127.0.0.1") throw new Error(`A test may reach only 127.0.0.1, not ${hostname}.`);
    return inner(input, { ...init, redirect: "manual" });
  };

globalThis.fetch = loopbackOnly(globalThis.fetch);
