import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { MID_MONTH, START } from "./clock";
import { readGitHub } from "./github";
import { envAt, serve } from "./processes";
import { Prometheus } from "./prometheus";
import { scenesAsOpenMetrics } from "./scenes";
import { readMetrics, scrapesAsOpenMetrics } from "./scrapes";

/** An organization that the simulated GitHub answers with 404. */
export const UNREADABLE = "no-such-organization";

const exporter = process.env.EXPORTER ?? assert.fail("EXPORTER must name the binary");
const scratch = mkdtempSync(join(tmpdir(), "dashboards-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 }));

function write(name: string, text: string): string {
  const file = join(scratch, name);
  writeFileSync(file, text);
  return file;
}

/** Two replicas of the demo and an exporter that fails. Each has ended its first polls once it is ready. */
async function startExporters(start: number) {
  const [first, second] = [await serve(exporter, ["--demo"], start), await serve(exporter, ["--demo"], start)];
  const url = first.log.match(/simulated GitHub at (http:\/\/127\.0\.0\.1:\d+)/)?.[1] ?? assert.fail(first.log);
  const flags = ["--api-url", url, "--token-file", write("token", "demo"), "--org", UNREADABLE];
  const targets = [first, second, await serve(exporter, flags, start)].map(({ address }) => address);
  const scrapes = write(`scrapes-${start}`, await scrapesAsOpenMetrics(targets, start));
  return { url, scrapes, scrape: await readMetrics(first.address) };
}

function backfill(name: string, ...span: string[]): string {
  const file = join(scratch, name);
  const labels = ["--label", "job=billing", "--label", `instance=${name}`];
  execFileSync(exporter, ["backfill", "--demo", ...span, ...labels, "--output", file], {
    env: envAt(START),
    stdio: "pipe",
  });
  return file;
}

/**
 * Three Prometheus servers. `fresh` has only the exporters' first scrapes. `seasoned` also has the scenes, and two
 * backfills that overlap each other and the replicas. `midMonth` is as `fresh`, but at MID_MONTH whatever the clock says.
 */
export async function startStack() {
  const { url, scrapes, scrape } = await startExporters(START);
  const history = [
    write("scenes", scenesAsOpenMetrics(scrape)),
    backfill("backfill-0", "--months", "2"),
    backfill("backfill-1", "--months", "1", "--step", "6h"),
  ];
  return {
    fresh: await Prometheus.start(join(scratch, "fresh"), [scrapes]),
    seasoned: await Prometheus.start(join(scratch, "seasoned"), [scrapes, ...history]),
    midMonth: await Prometheus.start(join(scratch, "mid-month"), [(await startExporters(MID_MONTH)).scrapes]),
    scrape,
    github: await readGitHub(url),
  };
}
