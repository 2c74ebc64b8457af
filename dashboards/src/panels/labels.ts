// How a label is shown as a table's column.
import { MappingType, type ValueMapping } from "@grafana/grafana-foundation-sdk/dashboard";

/** In pixels. Grafana cuts the end off a name, and for these labels the end is what tells names apart. */
const WIDTHS: Record<string, number> = {
  account: 155,
  allowance: 170,
  budget_id: 300,
  collector: 150,
  cost_center: 150,
  entity: 200,
  instance: 150,
  organization: 130,
  product: 140,
  product_sku: 210,
  repository: 140,
  scope: 100,
  sku: 210,
  workflow: 170,
};

export const labelWidth = (label: string) => WIDTHS[label] ?? 115;

const withoutFolder: ValueMapping = {
  type: MappingType.RegexToText,
  options: { pattern: String.raw`^\.github/workflows/(.+)$`, result: { text: "$1" } },
};

export const labelColumn = (label: string) => ({
  // Without a text of its own, an empty cell would show the one that is meant for an empty table.
  noValue: label === "product_sku" ? "All products" : "(none)",
  // Opens a name that is still too long.
  "custom.inspect": true,
  ...(label === "workflow" && { mappings: [withoutFolder] }),
});
