import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { monthStart, readGitHub } from "./github";
import { env, serve } from "./processes";
import { Prometheus } from "./prometheus";
import { scenesAsOpenMetrics } from "./scenes";

/** An organization that the simulated GitHub answers with 404. */
export const UNREADABLE = "no-such-organization";

const MARGIN_MS = 300_000;

/**
 * The demo's figures change at midnight, which must not fall between reading them and comparing them. And Prometheus
 * shows last month's final backfilled samples for five minutes, as no scrape marks them stale.
 */
async function avoidMidnight() {
  const left = 86_400_000 - (Date.now() % 86_400_000);
  if (left < MARGIN_MS) await sleep(left + 1000);
  await sleep(Math.max(0, monthStart(0) * 1000 + MARGIN_MS - Date.now()));
}

/**
 * Two replicas of the demo and an exporter that fails, scraped by two Prometheus servers. `fresh` has nothing else;
 * `seasoned` also has the scenes, and two backfills that overlap each other and the replicas.
 */
export async function startStack() {
  const exporter = process.env.EXPORTER ?? assert.fail("EXPORTER must name the binary");
  const scratch = mkdtempSync(join(tmpdir(), "dashboards-"));
  process.on("exit", () => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 }));
  await avoidMidnight();

  const [first, second] = [await serve(exporter, ["--demo"]), await serve(exporter, ["--demo"])];
  const url = first.log.match(/simulated GitHub at (http:\/\/127\.0\.0\.1:\d+)/)?.[1] ?? assert.fail(first.log);
  const token = join(scratch, "token");
  writeFileSync(token, "demo");
  const failing = await serve(exporter, ["--api-url", url, "--token-file", token, "--org", UNREADABLE]);
  const targets = [first, second, failing].map(({ address }) => address);
  const fresh = await Prometheus.start(join(scratch, "fresh"), targets);

  const scrape = await (await fetch(`http://${first.address}/metrics`)).text();
  const scenes = join(scratch, "scenes");
  writeFileSync(scenes, scenesAsOpenMetrics(scrape));
  const backfills = [
    ["--months", "2"],
    ["--months", "1", "--step", "6h"],
  ].map((span, index) => {
    const file = join(scratch, `backfill-${index}`);
    const labels = ["--label", "job=billing", "--label", `instance=backfill-${index}`];
    execFileSync(exporter, ["backfill", "--demo", ...span, ...labels, "--output", file], {
      env,
      stdio: "pipe",
    });
    return file;
  });
  const seasoned = await Prometheus.start(join(scratch, "seasoned"), targets, [scenes, ...backfills]);

  await Promise.all([fresh, seasoned].map((prometheus) => prometheus.scraped(targets.length)));
  return { fresh, seasoned, scrape, github: await readGitHub(url) };
}
