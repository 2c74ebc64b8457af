import assert from "node:assert/strict";
import type { DataFrame, DataTransformerInfo } from "@grafana/data";
import type { Panel } from "@grafana/grafana-foundation-sdk/dashboard";
import { lastValueFrom, of } from "rxjs";
import { grafana } from "./grafana-data";
import type { Series } from "./prometheus";

export type Row = Record<string, unknown>;

/** A query's result in the Prometheus data source's table format. */
function toFrame(series: Series[], valueName: string): DataFrame {
  const { time, string, number } = grafana.FieldType;
  const labels = [...new Set(series.flatMap(({ labels }) => Object.keys(labels)))];
  return grafana.createDataFrame({
    fields: [
      { name: "Time", type: time, values: series.map(({ points }) => points[0]?.[0]) },
      ...labels.map((name) => ({ name, type: string, values: series.map(({ labels }) => labels[name] ?? "") })),
      { name: valueName, type: number, values: series.map(({ points }) => points[0]?.[1]) },
    ],
  });
}

/** What a table or bar chart gets, through Grafana's own transformations. */
export async function transformed(panel: Panel, results: Map<string, Series[]>): Promise<DataFrame> {
  let frames = [...results].map(([refId, series]) => toFrame(series, results.size > 1 ? `Value #${refId}` : "Value"));
  const transformers = Object.values(grafana.standardTransformers) as DataTransformerInfo[];
  for (const { id, options } of panel.transformations ?? []) {
    const transformer = transformers.find((known) => known.id === id) ?? assert.fail(`Grafana has no ${id}`);
    frames = await lastValueFrom(of(frames).pipe(transformer.operator(options, { interpolate: (text) => text })));
  }
  const [frame, ...others] = frames;
  assert.ok(frame && !others.length, `${panel.title} is not one table`);
  return frame;
}

export function toRows(frame: DataFrame): Row[] {
  return Array.from({ length: frame.length }, (_, row) =>
    Object.fromEntries(frame.fields.map((field) => [grafana.getFieldDisplayName(field, frame), field.values[row]])),
  );
}
