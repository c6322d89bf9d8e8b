import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { isComplete } from "../../bench/complete.ts";
import { exampleOf, fitWeights, SETTINGS } from "../../scripts/fields/fitting.mjs";
import { writtenLists } from "../../scripts/fields/made-up.mjs";
import { chancesOf } from "../../src/budget/fields/features.ts";
import { createProtector, prepare } from "../../src/entries/index.ts";
import { runs } from "../support/arbitraries.ts";
import { count, cutTo, times } from "./cut.ts";

const WORDS = ["oak", "elm", "fir", "ash", "yew", "box", "bay"];
const word = (n) => WORDS[n % 7] + ["ton", "by", "ham", "ley", "wick"][n % 5];
const hex = (n, length) =>
  times(length, (at) => (((n + 3) * (at + 7) * 2654435761) % 251).toString(16).at(-1)).join("");
const uuid = (n) => `${hex(n, 8)}-${hex(n + 1, 4)}-${hex(n + 2, 4)}-${hex(n + 3, 4)}-${hex(n + 4, 12)}`;
const time = (n) => new Date(Date.UTC(2026, 1, 1, 7 * n)).toISOString().replace(".000", "");

const at = (value, path) => path.split(".").reduce((inner, key) => inner?.[key], value);
const recordsIn = (list) => list.filter((row) => typeof row === "object");
const cellsOf = (rows, paths) => recordsIn(rows).map((row) => paths.map((path) => at(row, path)));

const pods = times(24, (n) => ({
  metadata: { name: `${word(n)}-${hex(n, 5)}`, uid: uuid(n), resourceVersion: `${81_000 + 37 * n}` },
  spec: {
    terminationGracePeriodSeconds: [30, 10, 60][n % 3],
    dnsPolicy: n % 4 ? "ClusterFirst" : "Default",
    containers: [{ name: word(n + 1), imagePullPolicy: n % 2 ? "Always" : "IfNotPresent" }],
  },
  status: { phase: n % 5 ? "Running" : "Pending", podIP: `10.4.0.${n}` },
}));
const packages = times(24, (n) => ({
  name: `${word(n)}-utils`,
  author: `${word(n + 3)} ${word(n + 9)}`,
  homepage: `https://example.com/${word(n)}`,
  version: `${n % 4}.${n % 9}.${n % 3}`,
  integrity: hex(n, 40),
  keywords: [word(n), word(n + 2)],
}));
const mails = times(24, (n) => ({
  id: hex(n, 32),
  user: { id: 100 + (n % 4), username: `${word(n % 4)}_ops` },
  subject: `Your order ${4000 + n} from ${word(n)}`,
  recipient: `${word(n)}${n}@example.com`,
  status: n % 6 ? "delivered" : "opened",
  link: `https://example.com/mail/${hex(n, 32)}`,
}));
const requests = times(24, (n) => ({
  startedAt: time(n),
  priority: n % 3 ? "Low" : "High",
  request: { method: "GET", url: `https://example.com/${word(n)}/index.css`, headersSize: 300 + n },
  response: { status: n % 5 ? 200 : 304, bodySize: 977 * n, etag: hex(n, 32) },
}));
const nodes = times(8, (n) => ({
  metadata: { name: `worker-${word(n)}`, uid: uuid(n) },
  status: {
    conditions: [
      { type: "DiskPressure", status: "False", lastHeartbeatTime: time(n) },
      { type: "Ready", status: n % 3 ? "True" : "Unknown", lastHeartbeatTime: time(n) },
    ],
    nodeInfo: { bootID: uuid(n + 9), kubeletVersion: `v1.3${n % 3}.2` },
    images: times(6, (image) => ({
      names: [`example.com/${word(image)}@sha256:${hex(image, 64)}`],
      sizeBytes: n === 5 && image === 0 ? 9e11 : 4e7 + 1e6 * image + 977 * n,
    })),
  },
}));
const observation = (n) => ({
  resourceType: "Observation",
  id: uuid(n),
  code: { text: ["Body height", "Body weight", "Heart rate"][n % 3] },
  subject: { reference: `urn:uuid:${uuid(0)}` },
  effectiveDateTime: time(n),
  valueQuantity: { value: 60.5 + n, unit: ["cm", "kg", "/min"][n % 3], system: "https://example.com/units" },
});
const visit = (n) => ({
  resourceType: "Encounter",
  id: uuid(n),
  status: "finished",
  period: { start: time(n), end: time(n + 1) },
  serviceProvider: { reference: `urn:uuid:${uuid(n + 1)}`, display: `${word(n)} clinic` },
});
const records = times(32, (n) => ({ fullUrl: `urn:uuid:${uuid(n)}`, resource: (n % 4 ? observation : visit)(n) }));

describe("the fields that a reader wants first", () => {
  const conditions = [0, 1].flatMap((n) => [`status.conditions.${n}.type`, `status.conditions.${n}.status`]);
  const reading = ["code.text", "effectiveDateTime", "valueQuantity.value", "valueQuantity.unit"];

  it.each([
    ["pods", pods, 700, ["metadata.name", "status.phase"]],
    ["packages", packages, 480, ["name", "version"]],
    ["mail", mails, 850, ["subject", "recipient", "status"]],
    ["requests", requests, 1000, ["request.url", "response.status"]],
    ["nodes", nodes, 700, ["metadata.name", "status.nodeInfo.kubeletVersion", ...conditions]],
    ["a patient's records", records, 2200, reading.map((path) => `resource.${path}`)],
  ])("are in every row of %s", (_, rows, budget, paths) => {
    expect(cellsOf(cutTo(rows, budget).value, paths)).toEqual(cellsOf(rows, paths));
  });
});

describe("rows of a rare kind", () => {
  it("have their own best field", () => {
    const clinic = { resourceType: "Organization", id: uuid(99), active: true, name: "Old Quay Clinic" };
    const rows = times(150, (n) => ({ resource: n === 83 ? clinic : observation(n) }));
    expect(cutTo(rows, 7000).value[83].resource.name).toBe(clinic.name);
  });
});

describe("at any budget", () => {
  const forBudgets = (check) => fc.assert(fc.property(fc.integer({ min: 80, max: 3000 }), check), runs(25));

  it("a number in an inner item has what names it", async () => {
    await forBudgets((budget) => {
      const images = recordsIn(cutTo(nodes, budget).value).flatMap((node) => recordsIn(node.status?.images ?? []));
      expect(images.filter((image) => "sizeBytes" in image && !("names" in image))).toEqual([]);
    });
  });

  it("a reading has its name and its unit, and a unit has its number", async () => {
    await forBudgets((budget) => {
      for (const { resource } of recordsIn(cutTo(records, budget).value)) {
        const { value, unit } = resource?.valueQuantity ?? {};
        expect(value === undefined).toBe(unit === undefined);
        if (value !== undefined) expect(resource.code.text).toBeTypeOf("string");
      }
    });
  });
});

describe("a field that is the same in every row", () => {
  const orders = (length) =>
    times(length, (id) => ({ id, shop: "Old Quay", total: { amount: 3 * id, currency: "NOK" } }));

  it.each([
    ["json", 40, 600],
    ["toon", 40, 260],
    ["json", 3000, 400],
  ])("is given once in %s, for %i rows", (format, length, budget) => {
    const { text } = cutTo(orders(length), budget, { format });
    expect(text).toContain(`all ${length} items have`);
    expect([text.match(/Old Quay/g), text.match(/NOK/g)]).toEqual([["Old Quay"], ["NOK"]]);
  });

  it.each([200, 3000])("is not claimed where one of %i rows differs or lacks it", (length) => {
    for (const odd of [{ id: 137, shop: "New Quay" }, { id: 137 }]) {
      const { text } = cutTo(orders(length).with(137, odd), 400);
      expect(text).not.toMatch(/items have [^;]*(shop|currency)=/);
    }
  });

  it("is given for each item of an inner array, with what names the item", () => {
    const alike = nodes.map((node) => ({
      ...node,
      status: { ...node.status, conditions: nodes[1].status.conditions },
    }));
    const { text } = cutTo(alike, 500);
    expect(text).toContain("status.conditions[].status=[False, True]");
    expect(text).toContain("status.conditions[].type=[DiskPressure, Ready]");
  });

  it("leaves the room to fields that only a few rows have", () => {
    const terms = "Goods stay ours until they are paid for. ".repeat(5);
    const rows = times(400, (id) => ({ id, terms, ...(id % 50 === 21 && { [word(id)]: `note ${id}` }) }));
    const fitted = cutTo(rows, 8000);
    expect(fitted.value[20]).toEqual({ id: 20 });
    expect(isComplete(rows, fitted)).toBe(true);
    expect(isComplete(rows, cutTo(rows, 1000))).toBe(false);
  });

  it("comes before a minor field of every row", () => {
    const rows = packages.map((row) => ({ ...row, settings: { retryMode: "linear" } }));
    for (const budget of [600, 700, 800, 900]) expect(cutTo(rows, budget).text).toContain("settings.retryMode=linear");
  });

  it("leaves the room that it saves to the list's neighbours", () => {
    const rows = times(40, (id) => ({ id, terms: "Goods stay ours until they are paid for. ".repeat(6) }));
    const manual = times(700, word).join(" ");
    expect(cutTo({ rows, manual }, 1500).use).toBeGreaterThan(0.8);
  });

  it("is not cut in each row for reporting an error", () => {
    const steps = [{ script: "make all && make check; ".repeat(12), shell: "sh", failOnError: "true" }];
    const rows = times(12, (n) => ({ name: word(n), steps }));
    expect(isComplete(rows, cutTo(rows, 1200))).toBe(true);
  });

  it("is hidden there too, where it is sensitive", async () => {
    const rows = orders(200).map((row) => ({ ...row, email: "ann.lee@example.com" }));
    const { text } = await prepare(rows, {
      to: "json",
      budget: 900,
      protector: createProtector({ mode: "pseudonymize" }),
    });
    expect(text).toMatch(/items have [^;]*email=/);
    expect(text).not.toContain("ann.lee");
  });
});

describe("a focus that names fields", () => {
  it.each([
    ["What is each grace period?", ["spec.terminationGracePeriodSeconds"]],
    ["image pull policy", ["spec.containers.0.imagePullPolicy"]],
    [
      "uid, resource version, DNS policy, pod IP and grace period",
      [
        "metadata.uid",
        "metadata.resourceVersion",
        "spec.dnsPolicy",
        "status.podIP",
        "spec.terminationGracePeriodSeconds",
      ],
    ],
  ])("brings them in each row that is shown: %s", (focus, paths) => {
    for (const budget of [300, 600, 1500]) {
      const shown = cellsOf(cutTo(pods, budget, { focus }).value, paths);
      expect(shown.length).toBeGreaterThan(0);
      for (const cells of shown) expect(cells).not.toContain(undefined);
    }
  });

  it.each([
    ["Who was each sent to?", "to"],
    ["from and size", "from"],
    ["links.id", "links.0.id"],
  ])("brings the one that is meant by %s", (focus, path) => {
    const rows = mails.map((mail, n) => ({
      ...mail,
      from: uuid(n),
      to: uuid(n + 50),
      lastLink: { id: n },
      links: [{ id: hex(n, 20) }],
    }));
    const shown = cellsOf(cutTo(rows, 400, { focus }).value, [path]);
    expect(shown.length).toBeGreaterThan(1);
    expect(shown.flat()).not.toContain(undefined);
  });

  it("brings one that a single row has", () => {
    const rows = times(900, (id) => ({
      id,
      name: word(id),
      notes: hex(id, 90),
      ...(id === 611 && { voucher: "V-7" }),
    }));
    expect(cutTo(rows, 200, { focus: "voucher" }).text).toContain('"voucher":"V-7"');
  });

  it("brings one within a long inner list", () => {
    const lines = (n) => times(12, (line) => ({ sku: `S${line}`, batch: hex(n + line, 30), discount: 1 + (line % 3) }));
    const rows = times(8, (n) => ({ name: word(n), lines: lines(n) }));
    const shown = recordsIn(cutTo(rows, 2000, { focus: "discounts" }).value);
    expect(shown).toHaveLength(8);
    for (const row of shown) expect(row.lines[0]).toMatchObject({ discount: 1 });
  });

  it("brings one that is the same in every row", () => {
    const rows = pods.map((pod) => ({ ...pod, tolerance: 7 }));
    expect(cutTo(rows, count(JSON.stringify(pods[0])) * 3, { focus: "tolerance" }).text).toMatch(/tolerance(=|":)7/);
  });
});

describe("the fitting script", () => {
  const examples = writtenLists().map(exampleOf);
  const weights = fitWeights(examples, SETTINGS);

  it("gives the same weights each time", () => {
    expect(fitWeights(examples, SETTINGS)).toEqual(weights);
  });

  it("gives the best chance to a labelled field in most lists", () => {
    const rightLists = examples.filter(({ profiles, wanted }) => {
      const chances = chancesOf(profiles, weights);
      return wanted[chances.indexOf(Math.max(...chances))];
    });
    expect(rightLists.length).toBeGreaterThan(0.85 * examples.length);
  });
});
