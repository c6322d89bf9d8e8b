import { expect, it } from "vitest";
import { compile, query } from "../../src/entries/jsonpath.ts";
import { describeShared, readShared } from "../support/shared.ts";

describeShared("the JSONPath Compliance Test Suite", () => {
  const { tests } = JSON.parse(readShared("conformance/jsonpath/cts.json"));

  it.each(tests)("$name", ({ selector, document, invalid_selector, result, result_paths, results, results_paths }) => {
    const options = { dialect: "rfc9535" };
    if (invalid_selector) {
      expect(() => compile(selector, options)).toThrow(expect.objectContaining({ code: "path" }));
      return;
    }
    const matches = query(document, selector, options);
    expect(results ?? [result]).toContainEqual(matches.map((match) => match.value));
    expect(results_paths ?? [result_paths]).toContainEqual(matches.map((match) => match.path));
    expect(() => compile(selector)).not.toThrow();
  });
});
