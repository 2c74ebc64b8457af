import {
  BarGaugeDisplayMode,
  BarGaugeValueMode,
  TableCellDisplayMode,
  type TableCellOptions,
  TableSortByFieldStateBuilder,
} from "@grafana/grafana-foundation-sdk/common";
import { PanelBuilder } from "@grafana/grafana-foundation-sdk/table";
import { type About, finish, properties } from "./base";
import { type Column, type Columns, columnQueries, descends, joinColumns } from "./columns";

const BAR: TableCellOptions = {
  type: TableCellDisplayMode.Gauge,
  mode: BarGaugeDisplayMode.Basic,
  valueDisplayMode: BarGaugeValueMode.Text,
};
const COLORED: TableCellOptions = { type: TableCellDisplayMode.ColorText };

/** Numbers get the width that they need, which leaves the rest to names and bars. */
function layout({ name, format, bar }: Column) {
  if (bar) return { "custom.cellOptions": BAR, "custom.minWidth": 170 };
  const width = { "custom.width": Math.max(105, 40 + 8 * name.length) };
  return format.color ? { ...width, "custom.cellOptions": COLORED } : width;
}

export function table(spec: About & Columns & { empty?: string }) {
  const builder = new PanelBuilder()
    .targets(columnQueries(spec))
    .transformations(joinColumns(spec))
    // The sortBy transformation would scramble a column with gaps.
    .sortBy([new TableSortByFieldStateBuilder().displayName(spec.sortBy).desc(descends(spec))])
    .showHeader(true)
    .minWidth(90);
  for (const column of spec.columns) {
    builder.overrideByName(column.name, properties({ noValue: "–", ...column.format, ...layout(column) }));
  }
  return finish(builder, spec, { noValue: spec.empty ?? "Unknown" });
}
