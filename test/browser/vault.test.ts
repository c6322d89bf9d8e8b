import { join } from "node:path";
import { expect, test } from "vitest";
import { tamis } from "../support/cli.ts";
import { startUi } from "../support/ui.ts";
import { usePlayground } from "./session.ts";

const playground = usePlayground();
const FILES = { "a.json": '{"surname": "Zielke"}', "b.json": '{"surname": "Okonkwo"}' };
const KEY = "k".repeat(32);

async function withFirstCopied(options = {}) {
  const tab = await playground(FILES, options);
  await tab.open("a.json");
  await tab.choose("Pseudonymize");
  await tab.page.click("#copy-output");
  return tab;
}

async function load(tab, name) {
  await tab.page.setInputFiles("#vault-file", join(tab.folder, name));
}

test("a reply to the first file keeps its person after a second file, Reset and Undo", async () => {
  const tab = await withFirstCopied();
  await tab.open("b.json");
  expect(await tab.text("#output")).toBe("surname: NAME_2");
  await tab.page.click("#copy-output");
  await tab.click("#reset-rules");
  expect(await tab.restore("NAME_1 and NAME_2")).toBe("Zielke and Okonkwo");
  while (await tab.page.isEnabled("#undo")) await tab.page.click("#undo");
  expect(await tab.restore("NAME_2 and NAME_1")).toBe("Okonkwo and Zielke");
  expect(await tab.text("#reply-notices")).toBe("");
});

test("pseudonyms are kept when the output is selected or another input comes, and not while typing", async () => {
  const tab = await playground(FILES);
  await tab.paste("ann@corp.te");
  await tab.choose("Pseudonymize");
  await tab.page.type("#input", "st");
  await tab.settled();
  expect(await tab.restore("EMAIL_1")).toBe("ann@corp.test");
  expect(await tab.text("#reply-notices")).toContain("you haven't copied");
  await tab.open("a.json");
  expect(await tab.text("#vault-size")).toBe("The vault has 1 pseudonym. Copying the output adds 1 pseudonym.");
  await tab.page.locator("#output").selectText();
  await expect.poll(() => tab.text("#vault-size")).toBe("The vault has 2 pseudonyms.");
});

test("clearing the vault starts the numbers again, and can be undone", async () => {
  const tab = await withFirstCopied();
  await tab.open("b.json");
  await tab.click("#clear-vault");
  expect(await tab.text("#output")).toBe("surname: NAME_1");
  await tab.click("#undo");
  expect(await tab.text("#output")).toBe("surname: NAME_2");
});

test.each([
  ["plain", ""],
  ["encrypted", KEY],
])("the %s vault goes to the command and comes back", async (_name, key) => {
  const tab = await withFirstCopied();
  const run = (...args) =>
    tamis([...args, "--vault", "pseudonyms.vault"], { cwd: tab.folder, env: { TAMIS_KEY: key } });
  await tab.page.fill("#key", key);
  await tab.settled();
  expect((await tab.download("#save-vault")).includes("Zielke")).toBe(key === "");
  expect(run("b.json", "--pseudonymize").stdout).toBe("surname: NAME_2\n");
  await tab.page.reload();
  await load(tab, "pseudonyms.vault");
  if (key) {
    await expect.poll(() => tab.text("#vault-notices")).toContain("Enter its key");
    await tab.page.fill("#key", key);
    await load(tab, "pseudonyms.vault");
  }
  await expect.poll(() => tab.restore("NAME_1 and NAME_2")).toBe("Zielke and Okonkwo");
});

test("a vault that contradicts the page's is used only in its place, and a file that is none is refused", async () => {
  const tab = await withFirstCopied();
  tamis(["b.json", "--pseudonymize", "--vault", "other.vault"], { cwd: tab.folder });
  await load(tab, "a.json");
  await expect.poll(() => tab.text("#vault-notices")).toContain("not a tamis vault");
  await load(tab, "other.vault");
  await expect.poll(() => tab.text("#vault-notices")).toContain("NAME_1 stands for two different values");
  expect(await tab.restore("NAME_1")).toBe("Zielke");
  await tab.click("role=button[name='Use it instead']");
  expect(await tab.text("#restored")).toBe("Okonkwo");
});

test("the browser asks before a reload loses pseudonyms, a key or rules, and not once they are saved", async () => {
  const tab = await withFirstCopied();
  const asks = () => tab.page.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true })));
  const steps = [
    [() => {}, "#save-vault"],
    [() => tab.click("#generate-key"), "#download-key"],
    [() => tab.addRule("$.surname", "Mask"), "#download-rules"],
  ];
  for (const [make, save] of steps) {
    await make();
    expect(await asks(), save).toBe(true);
    await tab.download(save);
    expect(await asks(), save).toBe(false);
  }
});

test("an encrypted value in a reply is decrypted, and one that can't be is named", async () => {
  const tab = await playground(FILES);
  await tab.open("a.json");
  await tab.page.fill("#key", KEY);
  await tab.choose("Encrypt");
  const [value] = /ENCRYPTED[\da-f|]+/.exec(await tab.text("#output"));
  const cut = value.slice(0, -3);
  expect(await tab.restore(`Ask ${value}, |${value.replaceAll("|", "\\|")}| or ${cut}.`)).toBe(
    `Ask Zielke, |Zielke| or ${cut}.`,
  );
  expect(await tab.text("#reply-notices")).toContain("1 encrypted value can't be decrypted");
  await tab.page.fill("#key", "");
  expect(await tab.text("#reply-notices")).toContain("3 encrypted values can't be decrypted. Enter the key");
});

test("Undo leaves the key of an output that was copied", async () => {
  const tab = await playground(FILES);
  await tab.open("a.json");
  await tab.choose("Encrypt");
  await tab.click("#generate-key");
  await tab.page.click("#copy-output");
  const output = await tab.text("#output");
  while (await tab.page.isEnabled("#undo")) await tab.page.click("#undo");
  expect(await tab.restore(output)).toContain("Zielke");
});

test("once the server has stopped, replies are restored and new input is worked on", async () => {
  const ui = await startUi();
  const tab = await withFirstCopied({ url: ui.url }).finally(() => ui.stop());
  await expect.poll(() => fetch(ui.url).catch(() => "stopped")).toBe("stopped");
  await tab.page.click("#clear");
  await tab.open("b.json");
  expect(await tab.text("#output")).toBe("surname: NAME_2");
  expect(await tab.restore("Ask NAME_1.")).toBe("Ask Zielke.");
});
