// What holds for every panel.
import assert from "node:assert/strict";
import { test } from "node:test";
import { dashboards } from "../dashboards";
import { type Row, toRows, transformed } from "../frames";
import { configOf } from "../screen";
import { open } from "../view";
import { fresh } from "./common";

/** In pixels. A letter is about the average of Grafana's font in a table. */
const [WINDOW, LETTER, CELL_PADDING] = [1440, 7, 13];

/** A month's first day has no days to compare, and a rise need not have a clear start. These have tests of their own. */
const dependsOnTheDate = ({ title = "" }) =>
  ["What changed, by product", "Largest rise in each product"].includes(title);

for (const name of dashboards.keys()) {
  test(`${name}: every variable and query has data from the first scrapes`, async () => {
    // A chart with a step of one minute gets its first point when the minute ends.
    const to = name === "health" ? Math.ceil(Date.now() / 60_000) * 60 : undefined;
    const view = await open(fresh, name, { to });
    for (const [variable, options] of view.options) assert.ok(options.length, `${variable} offers nothing`);
    for (const panel of view.panels.filter((panel) => !dependsOnTheDate(panel))) {
      for (const [refId, series] of await view.results(panel)) {
        const values = series.flatMap(({ points }) => points.map(([, value]) => value));
        assert.ok(values.length && values.every(Number.isFinite), `${panel.title}, query ${refId}: [${values}]`);
      }
    }
  });

  test(`${name}: tables have the columns that they format, and each row once`, async () => {
    const view = await open(fresh, name);
    for (const panel of view.panels.filter(({ transformations }) =>
      transformations?.some(({ id }) => id === "organize"),
    )) {
      const results = await view.results(panel);
      const rows = toRows(await transformed(panel, results));
      const queries = [...results.values()];
      const shared = (label: string) => queries.every((series) => series.some(({ labels }) => label in labels));
      const keys = queries
        .flat()
        .map(({ labels }) => String(Object.entries(labels).filter(([label]) => shared(label))));
      assert.equal(rows.length, new Set(keys).size, `rows of ${panel.title}`);
      const headings = Object.keys(rows[0] ?? {});
      for (const heading of headings.filter((heading) => !configOf(panel, heading)["custom.hideFrom.viz"])) {
        assert.match(heading, /^(?!Time$|Value)[A-Z]/, `${panel.title} shows ${heading}`);
      }
      if (dependsOnTheDate(panel)) continue;
      const sorted = panel.options.sortBy?.map(({ displayName }: Row) => displayName) ?? [];
      const formatted = panel.fieldConfig?.overrides.map(({ matcher }) => matcher.options) ?? [];
      for (const heading of [...sorted, ...formatted])
        assert.ok(headings.includes(heading), `${panel.title}: ${heading}`);
    }
  });

  test(`${name}: in a window of ${WINDOW} pixels, tables show every number and cut no name`, async () => {
    const view = await open(fresh, name);
    for (const panel of view.panels.filter(({ type }) => type === "table")) {
      const lines = await view.screen(panel.title ?? "");
      const columns = Object.keys(lines[0] ?? {}).map((heading) => ({ heading, config: configOf(panel, heading) }));
      const room = ((panel.gridPos?.w ?? 0) / 24) * (WINDOW - 24) - 20;
      // Columns without a width share what the others leave, as in Grafana's table.
      const fixed = columns.flatMap(({ config }) => Number(config["custom.width"] ?? 0) || []);
      const share = (room - fixed.reduce((total, width) => total + width, 0)) / (columns.length - fixed.length);
      let edge = 0;
      for (const { heading, config } of columns) {
        const width = Number(config["custom.width"] ?? Math.max(share, Number(config["custom.minWidth"] ?? 0)));
        edge += width;
        assert.ok(!config.unit || edge <= room + 1, `${heading} of ${panel.title} ends at ${edge} of ${room} pixels`);
        for (const text of lines.map((line) => line[heading]?.text ?? "")) {
          assert.ok(CELL_PADDING + LETTER * text.length <= width, `${panel.title} cuts ${text}`);
        }
      }
    }
  });
}

test("workflows are named without the folder that they share", async () => {
  const lines = await (await open(fresh, "spend")).screen("Top workflows");
  assert.ok(lines.length);
  for (const line of lines) assert.match(line.Workflow?.text ?? "", /^[\w-]+\.yml$/);
});
