import assert from "node:assert/strict";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { open, run, write } from "./harness.js";

test("the catalogue is searched, and its line for bommm works", async () => {
  run("bom-bolts", "build", "standard-parts", "--backend", "html", "-o", "site");
  const page = await open("site/index.html");
  await page.fill("#search", "din912 socket");
  assert.equal(await page.textContent("#matches"), "1 class");
  await page.click("tr:not([hidden]) a");
  await page.waitForFunction(() => document.querySelector("img")?.naturalWidth > 0);
  assert.match(await page.textContent("main table"), /DIN 912 withdrawn.*Replaced by ISO 4762/);
  write("pasted.bommm", `use "standard-parts" as bolts\n${await page.textContent("pre")}`);
  assert.match(run("bom", "list", "pasted.bommm", "--strict"), /ISO 4762 M3 x 10/);
});

test("a library's text stays text", async () => {
  run("bom-bolts", "build", fileURLToPath(new URL("../cad/odd", import.meta.url)), "--backend", "html", "-o", "odd");
  assert.equal(await (await open("odd/classes/block.html")).textContent("h1"), "<script>alert(1)</script> block");
});
