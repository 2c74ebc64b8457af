import { ACCOUNT, BUDGET, budget } from "./families";
import { aggregate, relabel, select } from "./select";
import { perAccount } from "./totals";

export const BUDGET_KEY = [...ACCOUNT, ...BUDGET];
export const SHARED = 'scope!~"user|multi_user_.*"';

/** An organization's listing of a budget that a chosen enterprise measures. A custom id is only a name. */
const duplicates = relabel(
  ["spent_usd", "used_licenses", "users"]
    .map((name) => select(budget(name), 'account_type="enterprise"', 'scope!="custom"'))
    .join(" or "),
  "account_type",
  "organization",
);

const once = (expr: string) => `(${expr} unless on (account_type, budget_id) (${duplicates}))`;

/** One of the `budget_*` metrics, with each budget once. */
export const figure = (name: string, ...matchers: string[]) => once(perAccount(budget(name), BUDGET, matchers));

export const usersIn = (state: string) => once(perAccount(budget("users", "state"), BUDGET, [`state="${state}"`]));

export const runsOut = (...matchers: string[]) =>
  once(perAccount(budget("exhaustion_timestamp_seconds"), BUDGET, matchers, "min"));

/** A $0 budget has no ratio, and is full from the first cent. */
export const fullness = (...matchers: string[]) =>
  `(${figure("used_ratio", ...matchers)} or ${aggregate("group", BUDGET_KEY, `${figure("spent_usd", ...matchers)} > 0`)})`;
