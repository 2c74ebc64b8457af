import assert from "node:assert/strict";
import { after, test } from "node:test";
import { dashboards } from "./dashboards";
import { type Row, toRows } from "./frames";
import { ENTERPRISE, type Item, MEMBER, monthStart, STARTUP, sum } from "./github";
import { stopAll } from "./processes";
import { AWKWARD, timeOf } from "./scenes";
import { startStack, UNREADABLE } from "./stack";
import { open } from "./view";

const { fresh, seasoned, scrape, github } = await startStack();
after(stopAll);

const [HOUR, DAY] = [3600, 86_400];
// biome-ignore lint/suspicious/noTemplateCurlyInString: Grafana fills it in.
const BURN = "Burn: ${budget_id:text}";
const { current, previous, actionsBudget } = github;
const net = (items: Item[]) => sum(items, "netAmount");
const gross = (items: Item[]) => sum(items, "grossAmount");
const minutes = (items: Item[]) =>
  sum(
    items.filter(({ unitType }) => unitType === "Minutes"),
    "quantity",
  );
const ofMember = (item: Item) => item.organizationName === MEMBER;
const ofEnterprise = (item: Item) => item.organizationName !== STARTUP;
const actionsSpend = net(current.filter((item) => ofEnterprise(item) && item.product === "actions"));
const isActionsBudget = (row: Row) => row.Budget === ENTERPRISE && row.Covers === "actions";

function near(actual: unknown, expected: number, what: string) {
  assert.ok(typeof actual === "number" && Math.abs(actual - expected) < 0.001, `${what} is ${actual}, not ${expected}`);
}

for (const name of dashboards.keys()) {
  test(`${name}: every variable and query has data from the first scrapes`, async () => {
    // A chart with a step of one minute gets its first point when the minute ends.
    const to = name === "health" ? Math.ceil(Date.now() / 60_000) * 60 : undefined;
    const view = await open(fresh, name, { to });
    for (const [variable, options] of view.options) assert.ok(options.length, `${variable} offers nothing`);
    for (const panel of view.panels) {
      for (const [refId, series] of await view.results(panel)) {
        const values = series.flatMap(({ points }) => points.map(([, value]) => value));
        assert.ok(values.length && values.every(Number.isFinite), `${panel.title}, query ${refId}: [${values}]`);
      }
    }
  });

  test(`${name}: tables have the columns that they format, and each row once`, async () => {
    const view = await open(fresh, name);
    for (const panel of view.panels.filter(({ transformations }) =>
      transformations?.some(({ id }) => id === "organize"),
    )) {
      const results = await view.results(panel);
      const rows = await toRows(panel, results);
      assert.equal(
        rows.length,
        Math.max(...[...results.values()].map(({ length }) => length)),
        `rows of ${panel.title}`,
      );
      const headings = Object.keys(rows[0] ?? {});
      for (const heading of headings) assert.match(heading, /^(?!Time$|Value)[A-Z]/, `${panel.title} shows ${heading}`);
      const sorted = panel.options.sortBy?.map(({ displayName }: Row) => displayName) ?? [];
      const formatted = panel.fieldConfig?.overrides.map(({ matcher }) => matcher.options) ?? [];
      for (const heading of [...sorted, ...formatted])
        assert.ok(headings.includes(heading), `${panel.title}: ${heading}`);
    }
  });
}

const SELECTIONS: [string[] | undefined, (item: Item) => boolean][] = [
  [undefined, () => true],
  [[ENTERPRISE], ofEnterprise],
  [[ENTERPRISE, MEMBER], ofEnterprise],
  [[MEMBER], ofMember],
  [[MEMBER, STARTUP], (item) => ofMember(item) || !ofEnterprise(item)],
];

for (const [server, prometheus] of Object.entries({ "two replicas": fresh, "replicas and backfills": seasoned })) {
  for (const [account, counts] of SELECTIONS) {
    test(`headlines of ${account ?? "all accounts"} equal GitHub's rows, with ${server}`, async () => {
      const view = (name: string) => open(prometheus, name, { pick: account && { account } });
      const [burn, spend, products] = [await view("budget-burn"), await view("spend"), await view("products")];
      const items = current.filter(counts);
      near(await burn.stat("Month to date"), net(items), "month to date");
      near(await burn.stat("Last month"), net(previous.filter(counts)), "last month");
      near(await spend.stat("Gross"), gross(items), "gross");
      near(await spend.stat("Discounts and included use"), sum(items, "discountAmount"), "discounts");
      near(await spend.stat("Net"), net(items), "net");
      near((await spend.line("Month to date", "Gross")).at(-1)?.[1], gross(items), "the chart's end");
      near(await products.stat("Actions minutes"), minutes(items), "minutes");
    });
  }
}

test("headlines show cents", async () => {
  const text = await (await open(fresh, "budget-burn")).text("Last month");
  assert.match(text, /^\$\d+\.\d\d$/);
  assert.ok(Math.abs(Number(text.slice(1)) - net(previous)) < 0.006, text);
});

test("the forecast is that of one replica's separate accounts", async () => {
  const lines = scrape
    .split("\n")
    .filter((line) => /^github_billing_forecast_net/.test(line) && !line.includes(MEMBER));
  const expected = lines.reduce((total, line) => total + Number(line.split(" ").at(-1)), 0);
  near(await (await open(fresh, "budget-burn")).stat("Forecast"), expected, "the forecast");
});

test("seats equal GitHub's", async () => {
  const view = await open(fresh, "products");
  assert.equal(await view.stat("Licences in use"), github.licences.total_seats_consumed);
  assert.equal(await view.stat("Licences purchased"), github.licences.total_seats_purchased);
  assert.equal(await view.stat("Copilot seats"), github.copilot.total_seats);
});

test("breakdowns equal GitHub's rows", async () => {
  const view = await open(seasoned, "spend");
  const breakdowns: [string, string, (item: Item) => string | undefined][] = [
    ["By product", "Product", (item) => item.product],
    ["By organization", "Organization", (item) => item.organizationName],
    ["By cost center", "Cost center", (item) => item.costCenter || "(none)"],
    ["Top repositories", "Repository", (item) => item.repositoryName || undefined],
  ];
  for (const [title, heading, key] of breakdowns) {
    const rows = await view.rows(title);
    assert.deepEqual(new Set(rows.map((row) => row[heading])), new Set(current.flatMap((item) => key(item) ?? [])));
    for (const row of rows) {
      const items = current.filter((item) => key(item) === row[heading]);
      near(row.Gross, gross(items), `gross of ${row[heading]}`);
      near(row.Net, net(items), `net of ${row[heading]}`);
    }
  }
});

test("daily bars are in order, and equal GitHub's rows", async () => {
  const rows = (await (await open(seasoned, "spend")).rows("Net by day")).map(Object.values);
  const dayOf = (item: Item) => item.date.slice(8, 10);
  assert.deepEqual(
    rows.map(([day]) => day),
    [...new Set(current.map(dayOf))].sort(),
  );
  for (const [day, ...products] of rows) {
    const height = products.reduce((total, value) => total + value, 0);
    near(height, net(current.filter((item) => dayOf(item) === day)), `day ${day}`);
  }
});

test("a budget's row and chart equal GitHub's figures", async () => {
  const view = await open(fresh, "budget-burn", { pick: { budget_id: [actionsBudget.id] } });
  const limit = actionsBudget.budget_amount;
  const row = (await view.rows("Budgets")).find(isActionsBudget);
  near(row?.Spent, actionsSpend, "spent");
  near(row?.Limit, limit, "the limit");
  near(row?.Used, actionsSpend / limit, "the share used");
  near((await view.line(BURN, "Spent")).at(-1)?.[1], actionsSpend, "the chart's end");
  const [start, end] = [monthStart(0), monthStart(1)];
  const [limits, pace] = [await view.line(BURN, "Limit"), await view.line(BURN, "Even pace")];
  assert.deepEqual(
    [limits[0], pace[0]],
    [
      [start, limit],
      [start, 0],
    ],
  );
  for (const [time, value] of pace) near(value, (limit * (time - start)) / (end - start), "the pace");
});

test("an organization's own budget shows beside its enterprise's", async () => {
  const rows = await (await open(fresh, "budget-burn")).rows("Budgets");
  assert.equal(rows.filter((row) => row.Account === MEMBER).length, 1);
});

test("each cost center can be picked", async () => {
  for (const name of new Set(current.flatMap(({ costCenter }) => costCenter || []))) {
    const view = await open(fresh, "spend", { pick: { cost_center: [name] } });
    near(await view.stat("Net"), net(current.filter(({ costCenter }) => costCenter === name)), name);
  }
});

test("a filter that matches nothing is zero, and an account that cannot be read is unknown", async () => {
  const nothing = await open(fresh, "spend", { pick: { organization: [STARTUP], cost_center: ["Mobile"] } });
  assert.equal(await nothing.text("Net"), "$0.00");
  const pick = { account: [UNREADABLE] };
  const burn = await open(fresh, "budget-burn", { pick });
  for (const title of ["Month to date", "Forecast", "Last month", "Budgets from 90%", "Data age"]) {
    assert.equal(await burn.text(title), "Unknown", title);
  }
  assert.equal(await (await open(fresh, "products", { pick })).text("Actions minutes"), "Unknown");
});

test("health tells a failing account from a sound one", async () => {
  const [all, sound] = [await open(fresh, "health"), await open(fresh, "health", { pick: { account: [ENTERPRISE] } })];
  assert.deepEqual([await all.stat("Accounts missing"), await sound.stat("Accounts missing")], [1, 0]);
  assert.equal(await sound.stat("Failing collectors"), 0);
  const errors = await all.rows("Errors by reason");
  assert.equal(await all.stat("Failing collectors"), errors.length);
  assert.ok(
    errors.some((row) => row.Account === UNREADABLE && row.Collector === "usage" && row.Reason === "not_found"),
  );
});

for (const step of [HOUR, 6 * HOUR]) {
  test(`backfilled history is drawn once at a step of ${step / HOUR}h, and starts anew each month`, async () => {
    const [from, to] = [monthStart(-1), Math.floor(Date.now() / 1000)];
    const points = new Map(await (await open(seasoned, "spend", { from, to, step })).line("Month to date", "Gross"));
    // Live samples cover the last few minutes, and so perhaps the last whole hour.
    for (let time = from; time <= to - step; time += step) {
      const month = time < monthStart(0) ? previous : current;
      const billed = month.filter(({ date }) => Date.parse(date) / 1000 + DAY <= time);
      const when = new Date(time * 1000).toISOString();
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

const scene = (name: Parameters<typeof timeOf>[0], dashboard: string, pick?: Record<string, string[]>) =>
  open(seasoned, dashboard, { from: timeOf(name) - HOUR, to: timeOf(name), pick });

test("names with quotes and regex characters can be picked", async () => {
  for (const others of [[], ["Platform"]]) {
    const view = await scene("awkwardNames", "spend", { cost_center: [AWKWARD, ...others] });
    const items = current.filter(({ costCenter }) => ["Mobile", ...others].includes(costCenter));
    near(await view.stat("Net"), net(items), "net");
  }
  const burn = await scene("awkwardNames", "budget-burn", { budget_id: [AWKWARD] });
  const items = current.filter((item) => item.organizationName === "demo-web" && item.product === "actions");
  near((await burn.line(BURN, "Spent")).at(-1)?.[1], net(items), "the budget's spend");
});

test("an organization named like its enterprise is counted once, and can be picked alone", async () => {
  const account = [ENTERPRISE];
  const both = await scene("namesakes", "spend", { account });
  near(await both.stat("Net"), net(current.filter(ofEnterprise)), "net of both");
  const alone = await scene("namesakes", "spend", { account, account_type: ["organization"] });
  near(await alone.stat("Net"), net(current.filter(ofMember)), "net of the organization");
});

test("replicas that name a cost center differently do not double it", async () => {
  near(await (await scene("renamedCostCenter", "spend")).stat("Net"), net(current), "net");
});

test("a budget that both an enterprise and its organization list shows once", async () => {
  const ofOrganization = async (pick?: Record<string, string[]>) =>
    (await (await scene("budgetListedTwice", "budget-burn", pick)).rows("Budgets")).filter(
      (row) => row.Account === MEMBER,
    );
  assert.equal((await ofOrganization()).length, 0);
  assert.equal((await ofOrganization({ account: [MEMBER] })).length, 1);
});

test("a budget whose spend is unknown keeps its row, with no figure", async () => {
  const row = (await (await scene("unknownBudgetSpend", "budget-burn")).rows("Budgets")).find(isActionsBudget);
  assert.deepEqual([row?.Limit, row?.Spent, row?.Used], [actionsBudget.budget_amount, undefined, undefined]);
});

test("a forecast that lacks an account is unknown", async () => {
  assert.equal(await (await scene("missingForecast", "budget-burn")).text("Forecast"), "Unknown");
  assert.ok(await (await scene("missingForecast", "budget-burn", { account: [ENTERPRISE] })).stat("Forecast"));
});

test("a replica that is still in last month is left out", async () => {
  const view = await scene("replicaInLastMonth", "budget-burn");
  near(await view.stat("Month to date"), net(current) / 2, "month to date");
  near((await view.rows("Budgets")).find(isActionsBudget)?.Spent, actionsSpend / 2, "the budget's spend");
});
