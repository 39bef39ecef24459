// Holds the numbers of the builder's page to those of `bom order` and `bom cost`.

import assert from "node:assert/strict";
import { test } from "node:test";
import { open, run, write } from "./harness.js";
import { downloaded, total } from "./lists.js";
import { seeded } from "./seeded.js";

const answer = (...words) => JSON.parse(run("bom", ...words, "--format", "json"));

/** The commands' JSON has 15 digits where the page has a fraction. */
const number = (text) =>
  `${text}`
    .split("/")
    .map(Number)
    .reduce((above, below) => above / below);

function assertNear(found, wanted, message, tolerance = 1e-9) {
  assert(Math.abs(number(found) - wanted) <= tolerance, `${found} is not ${wanted}: ${message}`);
}

const HALF_A_CENT = 0.00501;

/**
 * In a plain market each part has one article and no bars, and no shop rewards a larger order, so that the best single
 * offers are the cheapest order.
 */
function randomMachine({ below, oneOf, sometimes }, isPlain) {
  const price = () => `[price=${(1 + below(2000)) / 100}]`;
  const spares = () => sometimes(3, `[spare-percent=${5 + below(20)}]`) + sometimes(5, "[spare-count=1]");
  const entry = (at) =>
    oneOf(
      `${1 + below(4)} * a${at + 1 + below(4 - at)}${sometimes(4, " [diy]")}`,
      `(ceil(x / ${50 + below(200)})) * p${below(6)}${sometimes(6, ` [diy] [minutes=${below(9)}]`)}`,
      `${1 + below(9)} * p${below(6)}${sometimes(3, " if (x > 400)")}`,
      `${1 + below(3)} * tube [quantity=(x + ${below(300)})]${sometimes(2, ` [name="Rail ${at}"]`)}`,
      `resin [quantity=(x / ${oneOf(2, 5)})]`,
      `${1 + below(3)} * ${oneOf("printed", "cast", "noted", "orphan", "twin")}`,
    );
  const assembly = (at) =>
    `feature a${at} ${at > 0 ? spares() : ""} is ${at < 3 ? `a${at + 1}, ` : ""}${[0, 1, 2, 3].map(() => entry(at)).join(", ")}`;
  const offers = [[], [], []];
  const offer = (id, pack, canBreak = true) => {
    for (const shop of isPlain ? [below(3)] : [...new Set([below(3), below(3)])]) {
      const head = `${id} ${pack()}`;
      offers[shop].push(`${head} ${price()} ${canBreak ? sometimes(5, `[multiple=${2 + below(3)}]`) : ""}`);
      if (canBreak && below(3) === 0) offers[shop].push(`${head} ${price()} [min=${2 + below(20)}]`);
    }
  };
  for (let at = 0; at < 6; at++) offer(`p${at}`, () => sometimes(2, `[count=${oneOf(3, 10, 25)}]`));
  const bar = () => `[quantity=${oneOf(1, 2, 3)}] [unit="m"] [kerf-mm=${below(4)}]`;
  for (const id of ["conduit", "steel"]) offer(id, () => (isPlain || below(4) === 0 ? '[per="m"]' : bar()), false);
  offer("resin", () => oneOf('[per="kg"]', '[quantity=0.5] [unit="kg"]'), false);
  if (below(3) === 0) offer("a3", () => "");
  const terms = () =>
    `[shipping=${below(9)}] ${isPlain ? "" : `[free-shipping-from=${20 + below(200)}] [min-order=${below(30)}]`}`;
  const money = ['[currency="EUR"]', '[currency="EUR"]', '[currency="USD"] [rate=0.92]'];
  return [
    "parameter x is 300",
    ...[0, 1, 2, 3].map(assembly),
    "feature a4 is p0, p1, p2, p3, p4, p5, tube [quantity=100], resin [quantity=1], cast",
    "extend feature a0 is a4",
    ...[0, 1, 2, 3, 4, 5].map((at) => `feature p${at} [mpn="N-${at}0"] ${spares()} is empty`),
    'feature twin [mpn="n-10"] is empty',
    "feature tube is conduit {default} | steel",
    `feature conduit [unit="mm"] ${spares()} is empty`,
    'feature steel [unit="mm"] is empty',
    `feature resin [unit="g"] ${spares()} is empty`,
    `feature printed [diy] [grams=(x / 8)] ${spares()} is empty`,
    `feature noted ${oneOf("[price=1.25]", '[quantity=30] [unit="cm"] [price-per-m=4] [currency="EUR"]')} is empty`,
    "procurable mould [diy] [count=4] [hours=3] procures cast",
    ...offers.map((own, at) =>
      own.length > 0 ? `supplier s${at} ${money[at]} ${terms()} supplies ${own.join(", ")}` : "",
    ),
  ].join("\n");
}

async function assertCost(page, cost, context) {
  assertNear(await page.getAttribute("#cost [data-total]", "data-total"), cost.total, context);
  const rows = await downloaded(page, "cost");
  for (const line of cost.lines.filter(({ id }) => id !== "tube")) {
    const own = rows.filter((row) => row.Id === line.id);
    assertNear(
      own.reduce((sum, row) => sum + number(row.Count), 0),
      line.count,
      `${line.id} in ${context}`,
    );
    assertNear(
      own.reduce((sum, row) => sum + number(row.Cost), 0),
      line.cost,
      `${line.id} in ${context}`,
      HALF_A_CENT * own.length,
    );
    assert.equal(
      own.every((row) => row.Complete === "yes"),
      line.complete,
      `${line.id} in ${context}`,
    );
  }
}

async function assertNeeds(page, order, context) {
  const [rows, made] = [await downloaded(page, "buy"), await downloaded(page, "make")];
  const needed = new Map();
  for (const { procurable, needed: share } of order.orders.flatMap((parcel) => parcel.lines)) {
    const id = procurable.split("-")[0];
    needed.set(id, (needed.get(id) ?? 0) + share);
  }
  for (const { id, count, amount } of order.unsourced) needed.set(id, amount ?? count);
  assert.deepEqual(rows.map((row) => row.Id).sort(), [...needed.keys()].sort(), context);
  for (const row of rows) assertNear(row.Need, needed.get(row.Id), `${row.Id} in ${context}`, 1e-6);
  assert.deepEqual(
    rows.filter((row) => !row.Shop).map((row) => row.Id),
    order.unsourced.map(({ id }) => id),
    context,
  );

  for (const task of order.make) {
    const own = made.filter((row) => row.Id === task.id || (row.Id === "twin" && task.id === "p1"));
    for (const [name, sum] of Object.entries({ Count: task.count, ...task.sums })) {
      assertNear(
        own.reduce((all, row) => all + number(row[name] || 0), 0),
        sum,
        `${name} of ${task.id} in ${context}`,
      );
    }
  }
  assert.equal(made.length, order.make.length, context);
  return rows;
}

/** Each bar holds its pieces, the bars give all the pieces, and so many bars are bought. */
async function assertBarsSuffice(page, rows, context) {
  const lengths = await downloaded(page, "cut");
  const cards = await page.$$eval("[data-stock]:has(figure)", (all) =>
    all.map((card) => ({
      id: card.dataset.stock,
      note: card.querySelector("header").textContent,
      bars: [...card.querySelectorAll("figure")].map((bar) => [Number(bar.dataset.bars), bar.lastChild.textContent]),
    })),
  );
  for (const { id, note, bars } of cards) {
    const [length, kerf] = [Number(note.match(/× (\d+) mm/)[1]), Number(note.match(/with (\d+) mm/)?.[1] ?? 0)];
    const left = new Map();
    for (const row of lengths.filter((row) => row.Id === id))
      left.set(row.Length, (left.get(row.Length) ?? 0) + number(row.Count));
    for (const [times, caption] of bars) {
      const pieces = [...caption.matchAll(/(\d+) × ([\d.]+) mm/g)];
      assert(pieces.reduce((sum, [, count, size]) => sum + count * (Number(size) + kerf), -kerf) <= length, context);
      for (const [, count, size] of pieces) left.set(size, left.get(size) - times * count);
    }
    assert.deepEqual(new Set(left.values()), new Set([0]), context);
    assert.equal(
      Number(rows.find((row) => row.Id === id).Packs),
      bars.reduce((sum, [times]) => sum + times, 0),
      context,
    );
  }
  return cards.length;
}

test("random machines get the needs, sums and costs of the commands", async () => {
  const random = seeded(18);
  let [page, cutStock] = [null, 0];
  for (let round = 0; round < 24; round++) {
    const isPlain = round % 2 === 0;
    const text = randomMachine(random, isPlain);
    write("market.bommm", text);
    run("bom", "export", "market.bommm", "a0", "--builder", "-o", `market-${round}.html`);
    page ??= await open(`market-${round}.html`);
    for (let trial = 0; trial < 2; trial++) {
      const [x, tube, units] = [
        100 + random.below(1200) / 2,
        random.oneOf("conduit", "steel"),
        random.oneOf(1, 1, 3, 10),
      ];
      await page.goto(new URL(`market-${round}.html#with=x=${x}&with=tube=${tube}&qty=${units}`, page.url()).href);
      const words = ["market.bommm", "a0", "--with", `x=${x},${tube}`, "--qty", `${units}`];
      const [order, context] = [answer("order", ...words), `\n${text}\n${words.join(" ")}`];
      await assertCost(page, answer("cost", ...words), context);
      cutStock += await assertBarsSuffice(page, await assertNeeds(page, order, context), context);
      const shown = Number.parseFloat(await total(page));
      if (isPlain) assertNear(shown, order.total, context, HALF_A_CENT);
      else assert(shown + HALF_A_CENT >= order.total * (1 - order.gap), `${shown} is below the bound: ${context}`);
    }
  }
  assert(cutStock > 10);
});

test("parts that only a kit holds are bought in it, as often as the order does", async () => {
  const machine = [
    "feature m is 3 * plug, socket, 2 * cable [quantity=400], motor",
    'feature cable [unit="mm"] is empty',
    'procurable set [name="Wiring set"] procures 2 * plug, 2 * socket, cable [quantity=1] [unit="m"]',
    "supplier s supplies set [price=12], motor [price=5]",
  ];
  write("kit.bommm", machine.join("\n"));
  run("bom", "export", "kit.bommm", "--builder", "-o", "kit.html");
  const page = await open("kit.html");
  for (const units of [1, 3]) {
    await page.goto(new URL(`kit.html#qty=${units}`, page.url()).href);
    const order = answer("order", "kit.bommm", "--qty", `${units}`);
    assert.deepEqual(order.unsourced, []);
    assertNear(Number.parseFloat(await total(page)), order.total, `${units} units`, HALF_A_CENT);
    assert.deepEqual((await downloaded(page, "buy")).map((row) => row.Name).sort(), ["Wiring set", "motor"]);
  }
});
