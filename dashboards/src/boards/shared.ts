import { dataAge, day, noneIsGood } from "../panels/formats";
import type { Link } from "../panels/links";
import { stat } from "../panels/stat";
import { ACCOUNT, latestUsage } from "../query/families";
import { accountsMissing, age } from "../query/health";
import { asDate } from "../query/select";
import { perAccount } from "../query/totals";

export const MONTH_NOTE =
  "Only line charts follow the time range. Figures, tables and bars show the month in which it ends, from the 1st, in UTC.";

/** Opens the spend dashboard with these labels of the row as its filters. */
export const spendOf = (...labels: string[]): Link => ({ title: "Show its spend", board: "spend", labels });

export const healthOfAccount: Link = { title: "Show only this account", board: "health", labels: ACCOUNT };

export const newestUsage = (width: number) =>
  stat({
    title: "Newest usage",
    description:
      "The date of the newest usage row, for the account that is furthest behind. GitHub can report usage up to two days late.",
    width,
    expr: asDate(`min(${perAccount(latestUsage)})`),
    format: day,
  });

export const missingAccounts = (width: number) =>
  stat({
    title: "Accounts missing",
    description:
      "Chosen accounts whose usage has not been read this month, or lacks rows that GitHub's summary has. The totals lack that spend.",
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
