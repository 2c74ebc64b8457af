import { allowance, BUDGET, budget } from "./families";
import { relabel, select } from "./select";
import { perAccount } from "./totals";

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

export const topSpenders = (...matchers: string[]) => {
  const family = budget("top_spender_usd", "organization", "repository", "sku");
  return once(perAccount(family, family.labels, matchers));
};

export const runsOut = (...matchers: string[]) =>
  once(perAccount(budget("exhaustion_timestamp_seconds"), BUDGET, matchers, "min"));

/** A $0 budget has no ratio, and is full once it is reached. */
export const fullness = (...matchers: string[]) =>
  `(${figure("used_ratio", ...matchers)} or ${figure("reached", ...matchers)} == 1)`;

/** These stand in where the exporter gives no state, so that such a row sorts between fine (0) and at risk (1). */
export const UNKNOWN = 0.5;
export const UNWATCHED = 0.75;

const unwatched = once(perAccount(budget("unwatched", "reason"), BUDGET));

/** The exporter's verdict on each shared dollar budget. */
export const budgetState = `(${figure("state")} or ${UNWATCHED} + 0 * ${unwatched} or ${UNKNOWN} + 0 * ${figure("limit_usd", SHARED)})`;

/** The exporter's verdict on each allowance. */
export const allowanceState = `(${perAccount(allowance("state"))} or ${UNKNOWN} + 0 * (${perAccount(allowance("included"))} or ${perAccount(allowance("hard_stop"))}))`;
