// Grafana's variables, after @grafana/scenes and @grafana/prometheus, which run only in a browser.
import assert from "node:assert/strict";
import type { VariableModel } from "@grafana/grafana-foundation-sdk/dashboard";
import { grafana } from "./grafana-data";
import type { Prometheus } from "./prometheus";

/** In seconds. */
export interface Range {
  from: number;
  to: number;
}

/** The text for each `name:format`. */
export type Scope = Record<string, string>;

/** A variable or format that is not modelled is an error, so that it cannot pass unchecked. */
export const interpolate = (text: string, scope: Scope) =>
  text.replace(/\$\{([^}]+)\}|\$([a-z_]\w*)/gi, (whole, braced, bare) => {
    return scope[braced ?? bare] ?? assert.fail(`${whole} is not known`);
  });

/** What the variable's list offers. */
export async function optionsOf(variable: VariableModel, scope: Scope, prometheus: Prometheus, range: Range) {
  const query = interpolate(String(variable.query), scope);
  const [, match, label] = query.match(/^label_values\((?:(.+),\s*)?(.+)\)\s*$/) ?? [];
  if (match) {
    const parameters = { "match[]": match, start: range.from, end: range.to };
    const values = await prometheus.get<string[]>(`label/${label}/values`, parameters);
    return values.map((value) => ({ value, text: value }));
  }
  const [, expr = assert.fail(`${query} is not modelled`)] = query.match(/^query_result\((.+)\)\s*$/) ?? [];
  const series = await prometheus.series("query", { query: expr, time: Math.ceil(range.to) });
  return series.map(({ labels, points }) => {
    // Grafana does not escape the values.
    const pairs = Object.entries(labels).map(([name, value]) => `${name}="${value}"`);
    const line = `{${pairs.join(",")}} ${points[0]?.[1]} ${range.to * 1000}`;
    const { value, text } = grafana.stringToJsRegex(variable.regex ?? "").exec(line)?.groups ?? {};
    assert.ok(value && text, `${variable.name} cannot read ${line}`);
    return { value, text };
  });
}

export function asRegex(values: string[]): string {
  const escaped = values.map(grafana.escapeRegex).join("|");
  return values.length === 1 ? escaped : `(${escaped})`;
}
