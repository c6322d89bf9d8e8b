import type { Recognizer } from "../../protect/recognize/recognizer.ts";

/** The analyzers at the URLs that a user gave. Their client loads only now. */
export async function recognizersAt(urls: string[], language: string | undefined): Promise<Recognizer[]> {
  const { endpointOf } = await import("./endpoint.ts");
  const { presidioRecognizer } = await import("./analyzer.ts");
  return urls.map((url) => presidioRecognizer(endpointOf(url, language)));
}
