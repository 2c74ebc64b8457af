import { ACCOUNT, accountInfo, collector, type Family, usageMissing } from "./families";
import { aggregate, select } from "./select";
import { accountsRead, ON_ACCOUNT } from "./totals";

/** One value however many replicas run. Health outlasts the month, so this ignores the period. */
export const acrossReplicas = (pick: "min" | "max", family: Family, ...matchers: string[]) =>
  aggregate(pick, [...ACCOUNT, ...family.labels], select(family, ...matchers));

/** Seconds since any replica last got figures. */
export const age = (...matchers: string[]) =>
  `time() - ${acrossReplicas("max", collector("last_success_timestamp_seconds"), ...matchers)}`;

const withoutUsage = `${acrossReplicas("max", collector("available"), 'collector="usage"')} == 0`;

/** Backfilled accounts have no collectors, and were all read: `backfill` writes nothing otherwise. */
const polled = `${select(accountInfo)} and ${ON_ACCOUNT} ${select(collector("interval_seconds"))}`;

/** How many of the chosen accounts are missing from totals, wholly or in part. */
export const accountsMissing = `sum(${aggregate(
  "group",
  ACCOUNT,
  `${polled} unless ${ON_ACCOUNT} (${accountsRead} or ${withoutUsage}) or ${select(usageMissing)}`,
)}) or 0 * group(${select(accountInfo)})`;
