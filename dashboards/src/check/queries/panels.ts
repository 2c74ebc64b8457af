// What holds for every panel.
import assert from "node:assert/strict";
import { test } from "node:test";
import { dashboards } from "../dashboards";
import { type Row, toRows, transformed } from "../frames";
import { configOf } from "../screen";
import { open } from "../view";
import { fresh } from "./common";

/** In pixels. A letter is about the average of Grafana's font in a table. */
const [WINDOW, LETTER, CELL_PADDING] = [1600, 7, 13];

for (const name of dashboards.keys()) {
  test(`${name}: every variable and query has data from the first scrapes`, async () => {
    // A chart with a step of one minute gets its first point when the minute ends.
    const to = name === "health" ? Math.ceil(Date.now() / 60_000) * 60 : undefined;
    const view = await open(fresh, name, { to });
    for (const [variable, options] of view.options) assert.ok(options.length, `${variable} offers nothing`);
    for (const panel of view.panels) {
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
      const sorted = panel.options.sortBy?.map(({ displayName }: Row) => displayName) ?? [];
      const formatted = panel.fieldConfig?.overrides.map(({ matcher }) => matcher.options) ?? [];
      for (const heading of [...sorted, ...formatted])
        assert.ok(headings.includes(heading), `${panel.title}: ${heading}`);
    }
  });

  test(`${name}: tables fit a window of ${WINDOW} pixels, and cut no name of the demo`, async () => {
    const view = await open(fresh, name);
    for (const panel of view.panels.filter(({ type }) => type === "table")) {
      const lines = await view.screen(panel.title ?? "");
      let needed = 0;
      for (const heading of Object.keys(lines[0] ?? {})) {
        const config = configOf(panel, heading);
        const width = Number(config["custom.width"] ?? config["custom.minWidth"]);
        needed += width;
        for (const text of lines.map((line) => line[heading]?.text ?? "")) {
          assert.ok(CELL_PADDING + LETTER * text.length <= width, `${panel.title} cuts ${text}`);
        }
      }
      const room = ((panel.gridPos?.w ?? 0) / 24) * (WINDOW - 24) - 10;
      assert.ok(needed <= room, `${panel.title} needs ${needed} pixels, and has ${room}`);
    }
  });
}

test("workflows are named without the folder that they share", async () => {
  const lines = await (await open(fresh, "spend")).screen("Top workflows");
  assert.ok(lines.length);
  for (const line of lines) assert.match(line.Workflow?.text ?? "", /^[\w-]+\.yml$/);
});
