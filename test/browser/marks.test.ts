import { expect, test } from "vitest";
import { usePlayground } from "./session.ts";

const playground = usePlayground();

const marksOf = ({ page }) =>
  page.$$eval("#marks mark", (marks) => marks.map((mark) => `${mark.dataset.kind} ${mark.textContent}`));

function select({ page }, text) {
  return page.$eval(
    "#input",
    (editor, part) => {
      editor.focus();
      editor.setSelectionRange(editor.value.indexOf(part), editor.value.indexOf(part) + part.length);
    },
    text,
  );
}

test.each([
  ["a.json", '\ufeff```json\n{"surname": "M\\u00fcller", "note": "a\\nann@corp.test"}\n```', "M\\u00fcller"],
  ["a.csv", 'surname,note\r\nZielke,"to ""x""\r\nann@corp.test"\r\n', "Zielke"],
  ["a.yaml", "surname: 'Zielke'\nnote: >\n  write to\n  ann@corp.test\n", "Zielke"],
  ["a.xml", "<a><surname>M&#252;ller</surname><note>ann@corp.test</note></a>", "M&#252;ller"],
  ["a.log", "\ufeff😀 started\r\nsurname: Zielke\r\nsent to ann@corp.test\r\n", "Zielke"],
])("the hidden values of %s are marked by kind, as they are written", async (name, content, surname) => {
  const tab = await playground({ [name]: content });
  await tab.open(name);
  expect(await marksOf(tab)).toEqual([]);
  await tab.choose("Mask");
  expect(await marksOf(tab)).toEqual([`name ${surname}`, "email ann@corp.test"]);
  expect(await tab.page.locator("#kinds button").allTextContents()).toEqual(["1 name", "1 email"]);
});

test("what a rule hides is marked where it was read, and only that rule can show it", async () => {
  const tab = await playground();
  await tab.paste('[{"pay": {"net": 10}}, {"pay": {"net": 20, "bank": "Acme"}}]');
  await tab.fill("#rules", '[{"op": "remove", "matcher": "$[0]"}, {"op": "mask", "matcher": "$..pay"}]');
  expect(await marksOf(tab)).toEqual(["value 20", "value Acme"]);
  await select(tab, "Acme");
  await expect.poll(() => tab.text("#choice-text")).toBe("“Acme” is hidden by a rule.");
  expect(await tab.page.isVisible("#leave-value")).toBe(false);
});

test("the output doesn't depend on the marks", async () => {
  const tab = await playground();
  await tab.paste('{"to": "ann@corp.test"}');
  await tab.page.context().route("**/json-*.js", (route) => route.abort());
  await tab.choose("Mask");
  expect([await tab.text("#output"), await tab.page.isVisible("#unmarked")]).toEqual(["to: ***", true]);
  tab.forgiveFailedLoads();
});

test("a missed value is hidden and a wrong one left, by rules that the command follows too", async () => {
  const tab = await playground({ "a.json": '{"a": "Ask Bl\\u00e5 Heron at help@corp.test", "b": "Blå Heron"}' });
  const section = async () => JSON.parse(await tab.page.inputValue("#rules")).protect;
  await tab.open("a.json");
  await select(tab, "l\\u00e5 Her");
  await tab.page.selectOption("#hide-kind", "value");
  await tab.click("#hide-value");
  expect(await section()).toEqual({ values: { value: ["Blå Heron"] } });
  await tab.page.click("#kinds [data-kind=email]");
  await tab.click("#leave-value");
  expect((await section()).ignoreValues).toEqual(["help@corp.test"]);
  expect(await tab.text("#output")).toMatch(/Ask \*\*\* at help@corp.test.*\*\*\*/s);
  expect(await tab.runCommand()).toBe(await tab.download("#download-output"));
  await select(tab, "help@corp.test");
  await tab.click("#hide-value");
  await tab.page.dispatchEvent("#leave-value", "click", { detail: 2 });
  expect(await section()).toEqual({ values: { value: ["Blå Heron", "help@corp.test"] } });
});

test.each([{}, { viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true }])(
  "the marks lie exactly behind a text that wraps and scrolls: %j",
  async (options) => {
    const tab = await playground({}, options);
    await tab.paste(`${"a few words\tand ann@corp.test ".repeat(200)}\n`.repeat(3));
    await tab.choose("Mask");
    await tab.page.$eval("#input", (editor) => editor.scrollTo(0, 900));
    const boxOf = (id) => tab.page.$eval(id, (box) => [box.clientWidth, box.scrollHeight, box.scrollTop]);
    await expect.poll(() => boxOf("#marks")).toEqual(await boxOf("#input"));
  },
);
