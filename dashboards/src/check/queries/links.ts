// Links from a row to its detail, followed as a browser would.
import assert from "node:assert/strict";
import { test } from "node:test";
import { dashboards } from "../dashboards";
import { ENTERPRISE, RUNAWAY } from "../github";
import { AWKWARD } from "../scenes";
import { lineOf } from "../screen";
import { follow, open } from "../view";
import { BURN, current, fresh, gross, near, net, ofEnterprise, scene, seasoned } from "./common";

test("a budget's row opens its burn, whatever its name holds", async () => {
  const lines = await (await scene("awkwardNames", "budget-burn")).screen("Budgets");
  const view = await follow(seasoned, lineOf(lines, { Budget: AWKWARD, Scope: "custom" }).Budget?.link);
  const items = current.filter((item) => item.organizationName === "demo-web" && item.product === "actions");
  near((await view.line(BURN, "Spent")).at(-1)?.[1], net(items), "the budget's spend");
});

test("every budget with a link is in the list of budgets, also where its spend is unknown", async () => {
  const view = await scene("unknownBudgetSpend", "budget-burn");
  const lines = [...(await view.screen("Budgets")), ...(await view.screen("Budgets of single users"))];
  const ids = lines.map((line) => new URLSearchParams((line.Budget ?? line.User)?.link).get("var-budget_id"));
  assert.deepEqual(ids.sort(), view.options.get("budget_id")?.sort());
});

test("a cost center's row opens its spend and keeps the other filters, whatever its name holds", async () => {
  const lines = await (await scene("awkwardNames", "spend", { product: ["actions"] })).screen("Cost centers");
  for (const [shown, name] of Object.entries({ [AWKWARD]: "Mobile", "(none)": "" })) {
    const { link } = lineOf(lines, { "Cost center": shown, Account: ENTERPRISE })["Cost center"] ?? {};
    const items = current.filter(
      (item) => ofEnterprise(item) && item.costCenter === name && item.product === "actions",
    );
    near(await (await follow(seasoned, link)).stat("Net"), net(items), shown);
  }
});

test("a rise opens the spend of its organization on its product", async () => {
  const rise = lineOf(await (await open(fresh, "spend")).screen("Spikes"), { Repository: RUNAWAY });
  const items = current.filter((item) => item.organizationName === "demo-data" && item.product === "actions");
  near(await (await follow(fresh, rise.Organization?.link)).stat("Gross"), gross(items), "gross");
});

test("every link sets only variables that its dashboard has, and shows no account that is missing", async () => {
  let followed = 0;
  for (const name of dashboards.keys()) {
    const view = await open(fresh, name, { pick: { account: [ENTERPRISE] } });
    for (const { title = "" } of view.panels.filter(({ type }) => type === "table")) {
      for (const { link } of Object.values((await view.screen(title))[0] ?? {}).filter(({ link }) => link)) {
        const detail = await follow(fresh, link);
        for (const [, variable = ""] of link?.matchAll(/&var-(\w+)=/g) ?? []) {
          assert.ok(variable === "datasource" || detail.options.has(variable), `${title} sets ${variable}`);
        }
        assert.equal(await detail.stat("Accounts missing"), 0, title);
        followed += 1;
      }
    }
  }
  assert.ok(followed >= 10, `only ${followed} links`);
});
