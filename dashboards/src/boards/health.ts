import type { Board } from "../board";
import { bytes, count, day, dollars, lateness, levels, noneIsGood, percent, seconds, words } from "../panels/formats";
import { lines } from "../panels/lines";
import { stat } from "../panels/stat";
import { table } from "../panels/table";
import { ACCOUNT, collector, family, latestUsage, reconciliation, usageLate } from "../query/families";
import { acrossReplicas, age } from "../query/health";
import { aggregate, asDate, select } from "../query/select";
import { healthOfAccount, missingAccounts, oldestFigures } from "./shared";

const success = acrossReplicas("min", collector("success"));
const available = acrossReplicas("max", collector("available"));
const remaining = acrossReplicas("min", family("api_rate_limit_remaining"));
const rateLimitLeft = `${remaining} / ${acrossReplicas("max", family("api_rate_limit"))}`;
const tokenDays = `(${acrossReplicas("min", family("token_expiry_timestamp_seconds"))} - time()) / 86400`;
const disagreement = aggregate("max", ACCOUNT, `abs(${select(reconciliation)})`);

const left = { ...percent, ...levels("red", [0.1, "orange"], [0.25, "green"]) };
const days = { unit: "suffix:days", decimals: 0, ...levels("red", [7, "orange"], [14, "green"]) };
const difference = { ...dollars, ...levels("green", [5, "orange"]) };

const headlines = [
  oldestFigures(4),
  stat({
    title: "Failing collectors",
    description: "Collectors whose last poll failed on any replica. Their last good figures stay up.",
    width: 4,
    expr: `sum(1 - ${success})`,
    format: noneIsGood("red"),
  }),
  missingAccounts(4),
  stat({
    title: "Rate limit left",
    description: "What is left of the hourly limit of requests, for the credential with the least.",
    width: 4,
    expr: `min(${rateLimitLeft})`,
    format: left,
  }),
  stat({
    title: "Largest disagreement",
    description:
      "The widest gap between an account's usage rows and GitHub's own summary. Either can be briefly ahead.",
    width: 4,
    expr: `max(${disagreement})`,
    format: difference,
  }),
  stat({
    title: "Token expires in",
    description: "Days until the first token expires. Unknown where GitHub gives no date.",
    width: 4,
    expr: `min(${tokenDays})`,
    format: days,
  }),
];

const collectors = table({
  title: "Collectors",
  description:
    "Failing means on any replica, and age is that of the freshest. Not available means that the account lacks the feature. The interval grows when polling slows for the rate limit.",
  width: 15,
  labels: { account: "Account", account_type: "Type", collector: "Collector" },
  columns: [
    {
      name: "Last poll",
      expr: `2 * (${success} == bool 0) + ${success} * ${available}`,
      format: { ...words([0, "Not available", "text"], [1, "OK", "green"], [2, "Failing", "red"]), noValue: "Pending" },
      width: 120,
    },
    { name: "Age", expr: age(), format: seconds },
    { name: "Interval", expr: acrossReplicas("max", collector("interval_seconds")), format: seconds },
    { name: "Took", expr: acrossReplicas("max", collector("duration_seconds")), format: seconds },
  ],
  sortBy: ["Last poll"],
});

const errors = table({
  title: "Errors by reason",
  description:
    "Failed polls, and faults that a poll went on without, since the exporter started, on the replica with the most. Its log has the details.",
  width: 9,
  labels: { account: "Account", collector: "Collector", reason: "Reason" },
  hidden: ["account_type"],
  columns: [
    { name: "Failed", expr: `${acrossReplicas("max", collector("errors_total", "reason"))} > 0`, format: count },
  ],
  sortBy: ["Failed"],
  empty: "No errors reported",
});

const requests = select(family("api_requests_total", "endpoint", "code"));
const charts = [
  lines({
    title: "Age of usage",
    description: "Time since each account's usage was read. It should drop to zero at every poll.",
    width: 8,
    lines: [{ legend: "{{account}} ({{account_type}})", expr: age('collector="usage"') }],
    format: { ...seconds, min: 0 },
    step: "1m",
  }),
  lines({
    title: "Requests left this hour",
    description: "What was left of the rate limit at the last poll. Accounts with one credential share it.",
    width: 8,
    lines: [{ legend: "{{account}} ({{account_type}})", expr: remaining }],
    format: { ...count, min: 0 },
    step: "1m",
  }),
  lines({
    title: "Requests in the last hour",
    description: "Requests to GitHub by status, from the busiest replica. The status is error where no answer came.",
    width: 8,
    lines: [
      {
        legend: "{{code}}",
        expr: `sum by (code) (${aggregate("max", [...ACCOUNT, "code"], `sum without (endpoint) (increase(${requests}[1h]))`)})`,
      },
    ],
    format: { ...count, min: 0 },
    stacked: true,
    step: "1m",
  }),
];

const accounts = table({
  title: "Accounts",
  description:
    "The date of the newest usage row, how late the next is where rows come every day, the gap to GitHub's own summary, and the state of the credential.",
  width: 24,
  labels: { account: "Account", account_type: "Type" },
  links: { account: healthOfAccount },
  columns: [
    { name: "Newest usage", expr: asDate(acrossReplicas("max", latestUsage)), format: day },
    { name: "Late by", expr: acrossReplicas("min", usageLate), format: lateness },
    { name: "Disagreement", expr: disagreement, format: difference },
    { name: "Rate limit left", expr: rateLimitLeft, format: left },
    { name: "Token left", expr: tokenDays, format: days },
  ],
  sortBy: ["Account"],
});

const build = family("build_info").name;
const ofReplica = (expr: string) =>
  `max by (job, instance, version) (${expr} * on (job, instance) group_left (version) topk by (job, instance) (1, ${build}))`;

const replicas = table({
  title: "Replicas",
  description:
    "Every running exporter, whichever accounts it reads. After a failed reload the earlier configuration runs.",
  width: 24,
  labels: { instance: "Instance", version: "Version" },
  hidden: ["job"],
  columns: [
    {
      name: "Reload",
      expr: ofReplica(family("config_last_reload_successful").name),
      format: words([0, "Failed", "red"], [1, "OK", "green"]),
    },
    { name: "Uptime", expr: ofReplica("(time() - process_start_time_seconds)"), format: seconds },
    { name: "Memory", expr: ofReplica("process_resident_memory_bytes"), format: bytes },
  ],
  sortBy: ["Instance"],
});

export const health: Board = {
  name: "health",
  title: "Exporter health",
  description: "Whether the figures are fresh and complete: polls, errors, the rate limit, reconciliation and tokens.",
  from: "now-6h",
  rangeNote: "Only line charts follow the time range. Figures and tables show the state at its end.",
  rows: [
    { height: 4, panels: headlines },
    { height: 12, panels: [collectors, errors] },
    { height: 8, panels: charts },
    { height: 7, panels: [accounts] },
    { height: 5, panels: [replicas] },
  ],
};
