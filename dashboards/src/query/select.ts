import { ACCOUNT, type Family } from "./families";

/**
 * Matches a label with the variable of the same name. Grafana's own escaping leaves double quotes alone unless a
 * feature flag is on, so this takes the regex format into a raw string, where quotes need none.
 */
export const chosen = (label: string) => `${label}=~\`\${${label}:regex}\``;

/** A family's series in the chosen accounts, from every replica. */
export const select = (family: Family, ...matchers: string[]) =>
  `${family.name}{${[...ACCOUNT.map(chosen), ...matchers].join(", ")}}`;

export const aggregate = (operator: string, labels: string[], expr: string) =>
  `${operator}${labels.length ? ` by (${labels.join(", ")}) ` : ""}(${expr})`;

/** Sets a label to `value` in the series where `source` matches `pattern`. */
export const relabel = (expr: string, label: string, value: string, source = label, pattern = ".*") =>
  `label_replace(${expr}, "${label}", "${value}", "${source}", "${pattern}")`;

/** Prometheus drops empty labels, which would leave a bar or a row without a name. */
export const nameEmpty = (expr: string, labels: string[]) =>
  labels.reduce((inner, label) => relabel(inner, label, "(none)", label, ""), expr);

/** Grafana reads a number as a date only in milliseconds. */
export const asDate = (seconds: string) => `1000 * (${seconds})`;
