import assert from "node:assert/strict";
import { test } from "node:test";
import { dashboards, panelsOf } from "./dashboards";
import { grafana } from "./grafana-data";
import { schemaErrors } from "./schema";

const UNITS = new Set(grafana.getValueFormats().flatMap(({ submenu }) => submenu.map(({ value }) => value)));

for (const [name, dashboard] of dashboards) {
  const panels = panelsOf(dashboard);

  test(`${name} fits Grafana's schema`, () => assert.deepEqual(schemaErrors(dashboard), []));

  test(`${name} has only units that Grafana knows`, () => {
    for (const { title, fieldConfig } of panels) {
      const overridden = fieldConfig?.overrides.flatMap(({ properties }) =>
        properties.filter(({ id }) => id === "unit"),
      );
      const units = [fieldConfig?.defaults.unit ?? [], overridden?.map(({ value }) => value) ?? []].flat();
      assert.ok(units.length, `${title} has no unit`);
      for (const unit of units) assert.ok(UNITS.has(unit) || /^(prefix|suffix|time):./.test(unit), `${title}: ${unit}`);
    }
  });

  test(`${name} is in UTC, and describes each panel`, () => {
    assert.equal(dashboard.timezone, "utc");
    for (const { title, description } of panels) assert.ok(description, `${title} has no description`);
  });

  test(`${name} covers its grid with no gap or overlap`, () => {
    const columns = new Array<number>(24).fill(0);
    for (const { title, gridPos } of dashboard.panels ?? []) {
      assert.ok(gridPos, `${title} has no position`);
      const { x, y, w, h } = gridPos;
      assert.deepEqual(columns.slice(x, x + w), new Array(w).fill(y), `${title} is out of place`);
      columns.fill(y + h, x, x + w);
    }
    assert.equal(new Set(columns).size, 1, "the last row is not full");
  });
}
