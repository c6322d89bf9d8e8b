import { expect, it, vi } from "vitest";
import { loopbackOnly } from "./loopback.ts";

it.each([String, (url: string) => new URL(url), (url: string) => new Request(url)])(
  "the tests' fetch reaches loopback and nothing else",
  async (inputOf) => {
    const inner = vi.fn(async () => new Response("ok"));
    await expect(loopbackOnly(inner)(inputOf("https://127.0.0.1.invalid/"))).rejects.toThrow(/only 127.0.0.1/);
    expect(inner).not.toHaveBeenCalled();
    await loopbackOnly(inner)(inputOf("http://127.0.0.1:1/"));
    expect(inner).toHaveBeenCalledExactlyOnceWith(expect.anything(), { redirect: "manual" });
  },
);
