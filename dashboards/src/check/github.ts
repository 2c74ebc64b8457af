// Reads the simulated GitHub directly, for figures that owe nothing to the exporter's sums.
import assert from "node:assert/strict";
import { monthStart } from "./clock";

export const ENTERPRISE = "demo-enterprise";
export const MEMBER = "demo-mobile";
export const STARTUP = "demo-startup";

/** The repository whose job has run away. */
export const RUNAWAY = "search-index";

export interface Item {
  date: string;
  product: string;
  sku: string;
  quantity: number;
  unitType: string;
  grossAmount: number;
  discountAmount: number;
  netAmount: number;
  organizationName: string;
  repositoryName: string;
  costCenter: string;
}

export const sum = (items: Item[], field: "quantity" | `${"gross" | "discount" | "net"}Amount`) =>
  items.reduce((total, item) => total + item[field], 0);

export async function readGitHub(url: string) {
  async function get<Body>(path: string): Promise<Body> {
    const response = await fetch(url + path, { headers: { authorization: "Bearer demo" } });
    assert.ok(response.ok, `${path} answered ${response.status}`);
    return (await response.json()) as Body;
  }

  const enterprise = `/enterprises/${ENTERPRISE}`;
  const billing = `${enterprise}/settings/billing`;
  const { costCenters } = await get<{ costCenters: { id: string; name: string }[] }>(`${billing}/cost-centers`);

  /** Every row once. Without a cost center, an enterprise gives only the usage that is in none. */
  async function month(offset: number): Promise<Item[]> {
    const start = new Date(monthStart(offset) * 1000);
    const usage = `usage?year=${start.getUTCFullYear()}&month=${start.getUTCMonth() + 1}`;
    const parts = [
      { path: `/organizations/${STARTUP}/settings/billing/${usage}`, costCenter: "" },
      { path: `${billing}/${usage}`, costCenter: "" },
      ...costCenters.map(({ id, name }) => ({ path: `${billing}/${usage}&cost_center_id=${id}`, costCenter: name })),
    ];
    const items = parts.map(async ({ path, costCenter }) =>
      (await get<{ usageItems: Item[] }>(path)).usageItems.map((item) => ({ ...item, costCenter })),
    );
    return (await Promise.all(items)).flat();
  }

  type Properties = { repository_name: string; properties: { value: string }[] }[];
  const current = await month(0);
  /** The custom property that names a team, by organization/repository. */
  const owners = new Map<string, string | undefined>();
  for (const organization of new Set(current.map((item) => item.organizationName))) {
    for (const { repository_name, properties } of await get<Properties>(`/orgs/${organization}/properties/values`)) {
      owners.set(`${organization}/${repository_name}`, properties[0]?.value);
    }
  }

  return {
    current,
    previous: await month(-1),
    beforePrevious: await month(-2),
    owners,
    costCenters: costCenters.map(({ name }) => name),
    licences: await get<{ total_seats_consumed: number; total_seats_purchased: number }>(
      `${enterprise}/consumed-licenses`,
    ),
    copilot: await get<{ total_seats: number }>(`${enterprise}/copilot/billing/seats`),
    actionsBudget: await get<{ id: string; budget_amount: number }>(`${billing}/budgets/demo-actions`),
  };
}
