import type { Board } from "../board";
import { bars, dailyBars } from "../panels/bars";
import type { Columns } from "../panels/columns";
import { dollarAxis, dollars, fixedColor, GROSS, NET, PRODUCT_COLORS } from "../panels/formats";
import { lines } from "../panels/lines";
import { stat } from "../panels/stat";
import { table } from "../panels/table";
import * as families from "../query/families";
import { chosen, nameEmpty, select } from "../query/select";
import { overTime } from "../query/time";
import { total, totalOrZero } from "../query/totals";
import { labelVariable } from "../variables";
import { missingAccounts } from "./shared";

const { usage } = families;
const FILTERS = { organization: "Organization", cost_center: "Cost center", product: "Product" };
const TOP = 25;

/** The drill-down variables that a family has labels for. */
const filters = (family: families.Family) => family.labels.filter((label) => label in FILTERS).map(chosen);
const filtered = (family: families.Family, by: string[]) => total(family, by, filters(family));

/** Gross beside net, for all values of `labels`, or for the `top` ones by gross. */
function breakdown(
  spend: families.Spend,
  labels: Record<string, string>,
  top?: number,
  ...matchers: string[]
): Columns {
  const by = Object.keys(labels);
  const sum = (family: families.Family) => nameEmpty(total(family, by, [...filters(family), ...matchers]), by);
  const gross = top ? `topk(${top}, ${sum(spend.gross)})` : sum(spend.gross);
  const net = top ? `${sum(spend.net)} and ${gross}` : sum(spend.net);
  const column = (name: string, expr: string, color: string) => ({
    name,
    expr,
    format: { ...dollars, min: 0, ...fixedColor(color) },
    bar: true,
  });
  return { labels, columns: [column("Gross", gross, GROSS), column("Net", net, NET)], sortBy: "Gross" };
}

const headline = (title: string, description: string, family: families.Family) =>
  stat({ title, description, width: 7, expr: totalOrZero(family, filters(family)), format: dollars });

const headlines = [
  headline("Gross", "Spend this month at list prices, before discounts and included use.", usage.gross),
  headline("Discounts and included use", "The part of gross spend that is not billed.", families.discount),
  headline("Net", "Spend this month that is billed.", usage.net),
  missingAccounts(3),
];

const byLabel = (label: keyof typeof FILTERS, note: string) =>
  bars({
    title: `By ${FILTERS[label].toLowerCase()}`,
    description: `This month's ten largest by gross spend. ${note}`,
    width: 8,
    ...breakdown(usage, { [label]: FILTERS[label] }, 10),
  });

const bySku = table({
  title: "By SKU",
  description: "Spend this month on each SKU.",
  width: 12,
  ...breakdown(usage, { product: "Product", sku: "SKU" }),
});

const monthToDate = lines({
  title: "Month to date",
  description: "Net spend by product, stacked under the gross total. It returns to zero when a month starts.",
  width: 12,
  lines: [
    { legend: "{{product}}", expr: overTime(filtered(usage.net, ["product"])) },
    { legend: "Gross", expr: overTime(filtered(usage.gross, [])), color: "text", guide: true },
  ],
  format: dollarAxis,
  stacked: true,
  colors: PRODUCT_COLORS,
});

const byDay = (title: string, family: families.Family) =>
  dailyBars({
    title: `${title} by day`,
    description: `${title} spend on each day of this month, in UTC. GitHub can report usage up to two days late.`,
    width: 12,
    expr: filtered(family, ["day", "product"]),
  });

const REPOSITORY = { organization: "Organization", repository: "Repository" };
const NEEDS_REPORTS = "Needs the reports collector";

const topRepositories = table({
  title: "Top repositories",
  description: `The ${TOP} largest by gross spend this month. (other) is what the exporter's limit cuts. Seats have no repository and are left out.`,
  width: 12,
  ...breakdown(families.repositories, REPOSITORY, TOP, 'repository!=""'),
});

const topWorkflows = table({
  title: "Top workflows",
  description: `The ${TOP} largest by gross spend this month, from usage reports. Only the organization filter applies.`,
  width: 12,
  ...breakdown(families.workflows, { ...REPOSITORY, workflow: "Workflow" }, TOP, 'workflow!=""'),
  empty: NEEDS_REPORTS,
});

const byModel = table({
  title: "By AI model",
  description: "AI spend this month. It is part of the totals above, not an addition to them.",
  width: 12,
  ...breakdown(families.models, { model: "Model" }),
  empty: "No AI usage read",
});

const topUsers = table({
  title: "Top users",
  description: `The ${TOP} largest by gross spend this month, from usage reports.`,
  width: 12,
  ...breakdown(families.users, { user: "User" }, TOP, 'user!=""'),
  empty: NEEDS_REPORTS,
});

export const spend: Board = {
  name: "spend",
  title: "Where the money goes",
  description: "Gross and net spend by day, product, SKU, organization, cost center, repository, workflow and model.",
  variables: Object.entries(FILTERS).map(([name, label]) => labelVariable(name, label, select(usage.gross))),
  rows: [
    { height: 4, panels: headlines },
    {
      height: 10,
      panels: [
        byLabel("product", "The gap between the bars is discounts and included use."),
        byLabel("organization", "(none) is usage outside any organization."),
        byLabel("cost_center", "(none) is usage outside any cost center."),
      ],
    },
    { height: 10, panels: [bySku, monthToDate] },
    {
      heading: "Days (not filtered by organization or cost center)",
      height: 9,
      panels: [byDay("Gross", families.daily.gross), byDay("Net", families.daily.net)],
    },
    { heading: "Repositories (not filtered by cost center)", height: 11, panels: [topRepositories, topWorkflows] },
    { heading: "Models and users (filtered by account only)", height: 9, panels: [byModel, topUsers] },
  ],
};
