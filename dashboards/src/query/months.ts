// A year of monthly totals, from what Prometheus has kept.
import { ACCOUNT, accountInfo, type Family, periodStart } from "./families";
import { aggregate, relabel, select } from "./select";
import { ON_ACCOUNT, perAccount } from "./totals";

const KEY = [...ACCOUNT, "month"];

/** Adds the label `month`, such as 2026-09, for the month that holds each account's time `seconds`. */
function inMonth(expr: string, seconds: string, suffix = ""): string {
  const digits = `count_values by (${ACCOUNT.join(", ")}) ("month", 100 * year(${seconds}) + month(${seconds}))`;
  const months = relabel(digits, "month", `$1-$2${suffix}`, "month", "(....)(..)");
  return `${expr} * ${ON_ACCOUNT} group_left (month) ${months}`;
}

/**
 * Each account's total for this month and for the year before. A closed month is the last figure that the next month
 * gave for it, so it has GitHub's late rows, and is whole or absent.
 */
export function byMonth(current: Family, previous: Family, matchers: string[]): string {
  const start = perAccount(periodStart);
  const everyMonth = (ofThisMonth: string, ofLastMonth: string) => {
    const closed = inMonth(ofLastMonth, `${start} - 1`);
    return `(${inMonth(ofThisMonth, start, " so far")} or ${closed} or last_over_time((${closed})[335d:1d]))`;
  };
  const spend = (...among: string[]) => everyMonth(perAccount(current, [], among), perAccount(previous, [], among));

  // Organizations are left out by the month. By the sample, one gap in the enterprise's would count them twice.
  const members = aggregate("group", [...ACCOUNT, "within"], select(accountInfo, 'within!=""'));
  const membership = everyMonth(members, members);
  const parents = relabel(spend('account_type="enterprise"'), "within", "$1", "account", "(.+)");
  return `${spend(...matchers)} unless on (${KEY.join(", ")}) (${membership} and on (within, month) ${parents})`;
}
