import type { DataTransformerConfig } from "@grafana/grafana-foundation-sdk/dashboard";
import { refId, tableQuery } from "./base";
import type { Format } from "./formats";

export interface Column {
  name: string;
  expr: string;
  format: Format;
  /** Draws the value as a bar. */
  bar?: boolean;
}

export interface Columns {
  /** The labels to show, each with its heading. */
  labels: Record<string, string>;
  /** Labels that only tell rows apart. */
  hidden?: string[];
  columns: Column[];
  /** A heading. Numbers sort from the largest, labels from A. */
  sortBy: string;
}

export const columnQueries = (spec: Columns) => spec.columns.map((column, index) => tableQuery(column.expr, index));

export const descends = (spec: Columns) => spec.columns.some(({ name }) => name === spec.sortBy);

/** Joins the queries on their labels, then names and orders the columns. */
export function joinColumns({ labels, hidden = [], columns }: Columns): DataTransformerConfig[] {
  const field = (index: number) => (columns.length > 1 ? `Value #${refId(index)}` : "Value");
  const renameByName = { ...labels, ...Object.fromEntries(columns.map(({ name }, index) => [field(index), name])) };
  const indexByName = Object.fromEntries(Object.keys(renameByName).map((name, index) => [name, index]));
  const excludeByName = Object.fromEntries(["Time", ...hidden].map((name) => [name, true]));
  return [
    { id: "merge", options: {} },
    { id: "organize", options: { excludeByName, indexByName, renameByName } },
  ];
}
