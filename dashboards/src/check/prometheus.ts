import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { serve } from "./processes";

/** Points are pairs of seconds and a value. */
export interface Series {
  labels: Record<string, string>;
  points: [number, number][];
}

/** Without a time, Prometheus would take the machine's. */
type Query = { query: string } & ({ time: number } | { start: number; end: number; step: number });

type Point = [number, string];
type Result = { metric: Record<string, string>; value?: Point; values?: Point[] };

export class Prometheus {
  constructor(private readonly address: string) {}

  /** Loads OpenMetrics files. It has no rules and scrapes nothing, as its clock cannot be set. */
  static async start(directory: string, files: string[]) {
    const [config, data] = [join(directory, "prometheus.yml"), join(directory, "data")];
    mkdirSync(data, { recursive: true });
    for (const file of files) {
      execFileSync("promtool", ["tsdb", "create-blocks-from", "openmetrics", "--max-block-duration=744h", file, data]);
    }
    writeFileSync(config, "{}");
    const flags = [`--config.file=${config}`, `--storage.tsdb.path=${data}`, "--storage.tsdb.retention.time=400d"];
    return new Prometheus((await serve("prometheus", flags)).address);
  }

  async get<Data>(path: string, parameters: Record<string, string | number>): Promise<Data> {
    const search = new URLSearchParams(Object.entries(parameters).map(([name, value]) => [name, String(value)]));
    const response = await fetch(`http://${this.address}/api/v1/${path}?${search}`);
    const body = (await response.json()) as { data: Data; error?: string };
    assert.ok(response.ok, `${body.error} in ${JSON.stringify(parameters)}`);
    return body.data;
  }

  async series(path: "query" | "query_range", parameters: Query): Promise<Series[]> {
    const { result } = await this.get<{ result: Result[] }>(path, parameters);
    return result.map(({ metric, value, values }) => ({
      labels: metric,
      points: (value ? [value] : (values ?? [])).map(([time, text]) => [time, Number(text)]),
    }));
  }
}
