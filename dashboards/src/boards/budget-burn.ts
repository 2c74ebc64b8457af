import { VariableSort } from "@grafana/grafana-foundation-sdk/dashboard";
import type { Board } from "../board";
import { dailyBars } from "../panels/bars";
import { count, day, dollarAxis, dollars, hardStop, levels, noneIsGood, used } from "../panels/formats";
import { lines } from "../panels/lines";
import { stat } from "../panels/stat";
import { table } from "../panels/table";
import { figure, fullness, runsOut, SHARED, usersIn } from "../query/budgets";
import { allowance, daily, forecast, periodEnd, periodStart, previousMonth, usage } from "../query/families";
import { asDate, chosen, relabel, select } from "../query/select";
import { atEnd, overTime } from "../query/time";
import { perAccount, total, totalOrZero, wholeTotal } from "../query/totals";
import { queryVariable } from "../variables";
import { missingAccounts, oldestFigures } from "./shared";

const spent = figure("spent_usd");
const choices = `label_join(1 + ${fullness(SHARED)} and ${spent} or 0 * ${spent}, "name", " · ", "entity", "product_sku", "scope")`;
const budgetVariable = queryVariable(
  "budget_id",
  "Budget",
  `query_result(sort_desc(max by (budget_id, name) (${choices})))`,
)
  .description("The budget to draw over the month. Shared budgets come first, the fullest at the top.")
  .regex('/budget_id="(?<value>.*)",name="(?<text>.*)"}/')
  .sort(VariableSort.Disabled);

const headlines = [
  stat({
    title: "Month to date",
    description: "Net spend this month in UTC: what is billed after discounts and included use.",
    width: 5,
    expr: totalOrZero(usage.net),
    format: dollars,
  }),
  stat({
    title: "Forecast",
    description:
      "Net spend expected at the end of the month. Unknown while an account has under three days of history.",
    width: 5,
    expr: wholeTotal(forecast.net),
    format: dollars,
  }),
  stat({
    title: "Last month",
    description: "Net spend of the whole of last month.",
    width: 5,
    expr: total(previousMonth.net),
    format: dollars,
  }),
  stat({
    title: "Budgets from 90%",
    description: "Shared dollar and licence budgets that are at least 90% used.",
    width: 3,
    expr: `sum(${fullness(SHARED)} >= bool 0.9) or 0 * group(${figure("spent_usd", SHARED)})`,
    format: noneIsGood("red"),
  }),
  missingAccounts(3),
  oldestFigures(3),
];

const BUDGET_LABELS = { entity: "Budget", product_sku: "Covers", scope: "Scope", account: "Account" };
const BUDGET_IDS = ["account_type", "budget_id"];

/** Dollar budgets of the scopes that match. */
function budgetColumns(scopes: string) {
  const limit = figure("limit_usd", scopes);
  return [
    { name: "Used", expr: `${fullness(scopes)} and ${limit}`, format: used, bar: true },
    { name: "Spent", expr: figure("spent_usd", scopes), format: { ...dollars, noValue: "Unknown" } },
    { name: "Limit", expr: limit, format: dollars },
  ];
}

const stops = (among: string) => ({ name: "Hard stop", expr: `${figure("hard_stop")} and ${among}`, format: hardStop });
const runOutDay = { ...day, ...levels("text", [0, "orange"]) };

const budgets = table({
  title: "Budgets",
  description:
    "Every shared dollar budget, the fullest first. Runs out is the day on which the limit was or will be reached, if this month. A hard stop blocks usage at the limit; the forecast is what would be spent without it. A $0 budget is full from the first cent.",
  width: 24,
  labels: BUDGET_LABELS,
  hidden: BUDGET_IDS,
  columns: [
    ...budgetColumns(SHARED),
    { name: "Forecast", expr: figure("forecast_usd", SHARED), format: dollars },
    { name: "Runs out", expr: asDate(`${runsOut(SHARED)} and ${figure("limit_usd")}`), format: runOutDay },
    stops(figure("limit_usd", SHARED)),
  ],
  sortBy: "Used",
  empty: "No budgets read",
});

const ofChosen = (name: string) => `max by (account) (${figure(name, chosen("budget_id"))})`;
const [start, end] = [periodStart, periodEnd].map((period) => `scalar(${atEnd(`max(${select(period)})`)})`);
const elapsed = `((vector(time()) - ${start}) / (${end} - ${start}) >= 0)`;
const limitNow = atEnd(ofChosen("limit_usd"));

const burn = lines({
  // biome-ignore lint/suspicious/noTemplateCurlyInString: Grafana fills it in.
  title: "Burn: ${budget_id:text}",
  description:
    "Spend against the budget chosen above, beside its present limit and an even pace that reaches it at the end of the month. Spend starts at the first scrape, as budgets have no backfilled history.",
  width: 12,
  lines: [
    { legend: "Spent ({{account}})", expr: overTime(ofChosen("spent_usd")), color: "blue" },
    { legend: "Limit", expr: `${limitNow} and on () ${elapsed}`, color: "red", guide: true },
    { legend: "Even pace", expr: `${limitNow} * on () group_left () ${elapsed}`, color: "text", guide: true },
  ],
  format: dollarAxis,
});

const ALLOWANCE_NAMES = {
  actions_minutes: "Actions minutes",
  ai_credits: "AI credits",
  lfs_bandwidth: "LFS bandwidth, GB",
  lfs_storage: "LFS storage, GB",
  packages_bandwidth: "Packages transfer, GB",
  shared_storage: "Shared storage, GB",
};
const ofAllowance = (name: string, pick?: string) =>
  Object.entries(ALLOWANCE_NAMES).reduce(
    (expr, [id, title]) => relabel(expr, "allowance", title, "allowance", id),
    perAccount(allowance(name), ["allowance"], [], pick),
  );

const allowances = table({
  title: "Allowances",
  description:
    "How much is gone of what each plan includes. Use beyond it is billed, unless a $0 budget with a hard stop blocks it.",
  width: 12,
  labels: { allowance: "Allowance", account: "Account" },
  hidden: ["account_type"],
  columns: [
    { name: "Used", expr: ofAllowance("used_ratio"), format: used, bar: true },
    { name: "Included", expr: ofAllowance("included"), format: count },
    { name: "Runs out", expr: asDate(ofAllowance("exhaustion_timestamp_seconds", "min")), format: runOutDay },
    { name: "Hard stop", expr: ofAllowance("hard_stop"), format: hardStop },
  ],
  sortBy: "Used",
  empty: "No known plan",
});

const seats = figure("limit_licenses");
const licenceBudgets = table({
  title: "Licence budgets",
  description: "Budgets that limit a number of seats.",
  width: 12,
  labels: { entity: "Budget", product_sku: "Covers" },
  hidden: [...BUDGET_IDS, "account", "scope"],
  columns: [
    { name: "Used", expr: `${figure("used_ratio")} and ${seats}`, format: used, bar: true },
    { name: "Seats", expr: figure("used_licenses"), format: { ...count, noValue: "Unknown" } },
    { name: "Limit", expr: seats, format: count },
    stops(seats),
  ],
  sortBy: "Used",
  empty: "No licence budgets read",
});

const perUser = figure("limit_usd", 'scope=~"multi_user_.*"');
const multiUserBudgets = table({
  title: "Budgets for each user",
  description: "Budgets that give every user the same limit, and how many users are at it, from 90% of it, or under.",
  width: 12,
  labels: { entity: "Budget", product_sku: "Covers" },
  hidden: [...BUDGET_IDS, "account", "scope"],
  columns: [
    { name: "Limit", expr: perUser, format: dollars },
    { name: "At limit", expr: usersIn("exhausted"), format: { ...count, ...levels("text", [1, "red"]) } },
    { name: "Near", expr: usersIn("near"), format: { ...count, ...levels("text", [1, "orange"]) } },
    { name: "Under", expr: usersIn("ok"), format: count },
    stops(perUser),
  ],
  sortBy: "At limit",
  empty: "No such budgets read",
});

const USER = 'scope="user"';
const userBudgets = table({
  title: "Budgets of single users",
  description: "The fullest budgets of single users, as many as the exporter's limits.users allows.",
  width: 12,
  labels: { entity: "User", product_sku: "Covers" },
  hidden: [...BUDGET_IDS, "account", "scope"],
  columns: [...budgetColumns(USER), stops(figure("limit_usd", USER))],
  sortBy: "Used",
  empty: "No user budgets read",
});

const byDay = dailyBars({
  title: "Net spend by day",
  description: "What each day of this month added to the bill. GitHub can report usage up to two days late.",
  width: 12,
  expr: total(daily.net, ["day", "product"]),
});

export const budgetBurn: Board = {
  name: "budget-burn",
  title: "Budget burn",
  description: "Spend, forecast, budgets and allowances of this month.",
  variables: [budgetVariable],
  rows: [
    { height: 4, panels: headlines },
    { height: 12, panels: [budgets] },
    { height: 10, panels: [burn, allowances] },
    { height: 8, panels: [byDay, userBudgets] },
    { height: 5, panels: [licenceBudgets, multiUserBudgets] },
  ],
};
