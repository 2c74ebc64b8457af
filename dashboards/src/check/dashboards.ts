import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Dashboard, Panel } from "@grafana/grafana-foundation-sdk/dashboard";

const directory = join(import.meta.dirname, "../..");

/** The shipped JSON by name. The checks read it, and never the source. */
export const dashboards = new Map<string, Dashboard>(
  readdirSync(directory)
    .filter((file) => file.endsWith(".json"))
    .map((file) => [basename(file, ".json"), JSON.parse(readFileSync(join(directory, file), "utf8"))]),
);
if (!dashboards.size) throw new Error(`found no dashboard in ${directory}`);

/** The panels that have queries. */
export const panelsOf = (dashboard: Dashboard) =>
  (dashboard.panels ?? []).filter((panel): panel is Panel => "targets" in panel);
