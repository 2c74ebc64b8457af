// Stands in for Prometheus's scraping, which would stamp the samples with the machine's time.
import assert from "node:assert/strict";
import { openedAfter } from "./clock";

/** Seconds before the dashboards are opened. Rates need more than one sample. */
const SCRAPED_AGO = [45, 30, 15];

export async function readMetrics(address: string): Promise<string> {
  const response = await fetch(`http://${address}/metrics`);
  assert.ok(response.ok, `${address} answered ${response.status}`);
  return response.text();
}

const samplesOf = (scrape: string) => scrape.split("\n").filter((line) => line && !line.startsWith("#"));
const seriesOf = (sample: string) => sample.slice(0, sample.lastIndexOf(" "));

/** The first scrapes of exporters whose clocks were set to `start`, with the labels and the `up` that Prometheus adds. */
export async function scrapesAsOpenMetrics(addresses: string[], start: number): Promise<string> {
  const lines: string[] = [];
  for (const address of addresses) {
    const target = `job="billing",instance="${address}"`;
    let earlier: string[] = [];
    for (const ago of SCRAPED_AGO) {
      // The process's start comes from the kernel, and so is in the machine's time.
      const scrape = (await readMetrics(address)).replace(/^(process_start_time_seconds) .*/m, `$1 ${start}`);
      const samples = [...samplesOf(scrape), "up 1"];
      const series = new Set(samples.map(seriesOf));
      const gone = earlier.filter((one) => !series.has(one));
      assert.deepEqual(gone, [], "series have ended, and a file cannot mark them stale");
      earlier = [...series];
      for (const sample of samples) {
        const labelled = sample.replace(/[{ ]/, (next) => (next === "{" ? `{${target},` : `{${target}} `));
        lines.push(`${labelled} ${openedAfter(start) - ago}`);
      }
    }
  }
  return [...lines, "# EOF\n"].join("\n");
}
