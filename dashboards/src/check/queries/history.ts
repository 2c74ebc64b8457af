// Backfilled months, and time ranges in the past.
import assert from "node:assert/strict";
import { test } from "node:test";
import { DAY, HOUR, monthStart, NOW, toText } from "../clock";
import { ENTERPRISE, type Item, MEMBER, STARTUP } from "../github";
import { EARLIER_MONTH } from "../scenes";
import { open } from "../view";
import { current, fresh, github, gross, near, net, ofEnterprise, ofMember, previous, rowOf, seasoned } from "./common";

for (const step of [HOUR, 6 * HOUR]) {
  test(`backfilled history is drawn once at a step of ${step / HOUR}h, and starts anew each month`, async () => {
    const [from, to] = [monthStart(-1), NOW];
    const points = new Map(await (await open(seasoned, "spend", { from, to, step })).line("Month to date", "Gross"));
    // The last step shows the scrapes, which have today's rows too.
    for (let time = from; time <= to - step; time += step) {
      const month = time < monthStart(0) ? previous : current;
      const billed = month.filter(({ date }) => Date.parse(date) / 1000 + DAY <= time);
      const when = toText(time);
      if (billed.length) near(points.get(time), gross(billed), when);
      else assert.equal(points.get(time), undefined, when);
    }
  });
}

test("the range Previous month shows last month, with a point every hour", async () => {
  const range = { from: monthStart(-1), to: monthStart(0) - 0.001 };
  const spend = await open(seasoned, "spend", range);
  near(await spend.stat("Net"), net(previous), "net");
  near((await spend.line("Month to date", "Gross")).at(-1)?.[1], gross(previous), "the chart's end");
  for (const view of [spend, await open(seasoned, "products", range)]) {
    for (const panel of view.panels.filter(({ type }) => type === "timeseries")) {
      for (const [refId, series] of await view.results(panel)) {
        const hours = Math.max(0, ...series.map(({ points }) => points.length));
        assert.equal(hours, (monthStart(0) - range.from - DAY) / HOUR, `${panel.title}, query ${refId}`);
      }
    }
  }
});

test("a backfilled month misses no account, and a filter that matches nothing is zero", async () => {
  const range = { from: monthStart(-1), to: monthStart(0) - 0.001 };
  for (const name of ["budget-burn", "spend", "health"]) {
    // In the first hours of a backfilled month, no account has spend yet.
    for (const to of [range.to, range.from + HOUR]) {
      assert.equal(await (await open(seasoned, name, { ...range, to })).stat("Accounts missing"), 0, name);
    }
  }
  const pick = { organization: [STARTUP], cost_center: ["Mobile"] };
  assert.equal(await (await open(seasoned, "spend", { ...range, pick })).text("Net"), "$0.00");
});

const monthName = (offset: number) => toText(monthStart(offset)).slice(0, 7);
const MONTHS: [string, Item[]][] = [
  [`${monthName(0)} so far`, current],
  [monthName(-1), previous],
  [monthName(-2), github.beforePrevious],
  // On the last day that gave this month, the enterprise was not read and its organization was.
  [monthName(EARLIER_MONTH - 1), previous],
];

test("month by month equals GitHub's rows, with each account once", async () => {
  const view = await open(seasoned, "spend");
  const [rows, bars] = [await view.rows("Month by month"), (await view.rows("Net by month")).map(Object.values)];
  assert.equal(rows.length, 2 * MONTHS.length);
  for (const [Month, items] of MONTHS) {
    const enterprise = rowOf(rows, { Month, Account: ENTERPRISE });
    near(enterprise.Gross, gross(items.filter(ofEnterprise)), `gross of ${Month}`);
    near(enterprise.Net, net(items.filter(ofEnterprise)), `net of ${Month}`);
    const [, ...parts] = bars.find(([month]) => month === Month) ?? [];
    near(
      parts.reduce((total, part) => total + part, 0),
      net(items),
      `the bar of ${Month}`,
    );
  }
  const names = MONTHS.map(([name]) => name);
  assert.deepEqual(
    bars.map(([month]) => month),
    names.toReversed(),
  );
  assert.deepEqual([...new Set((await view.screen("Month by month")).map((line) => line.Month?.text))], names);
});

test("month by month follows the account and the product", async () => {
  const rows = await (await open(seasoned, "spend", { pick: { account: [MEMBER], product: ["actions"] } })).rows(
    "Month by month",
  );
  for (const [Month, items] of MONTHS) {
    near(rowOf(rows, { Month }).Net, net(items.filter((item) => ofMember(item) && item.product === "actions")), Month);
  }
});

test("without history, month by month has this month and the last", async () => {
  const rows = await (await open(fresh, "spend", { pick: { account: [ENTERPRISE] } })).rows("Month by month");
  assert.equal(rows.length, 2);
  near(rowOf(rows, { Month: monthName(-1) }).Net, net(previous.filter(ofEnterprise)), "last month");
});
