import { dataAge, noneIsGood } from "../panels/formats";
import { stat } from "../panels/stat";
import { accountsMissing, age } from "../query/health";

export const missingAccounts = (width: number) =>
  stat({
    title: "Accounts missing",
    description: "Chosen accounts whose usage has not been read this month. The totals lack their spend.",
    width,
    expr: accountsMissing,
    format: noneIsGood("red"),
  });

export const oldestFigures = (width: number) =>
  stat({
    title: "Data age",
    description:
      "Time since the stalest account's usage or budgets were read. Red from 45 minutes, which is three polls at the default interval.",
    width,
    expr: `max(${age('collector=~"usage|budgets"')})`,
    format: dataAge,
  });
