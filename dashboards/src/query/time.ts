// biome-ignore lint/suspicious/noTemplateCurlyInString: Grafana fills it in.
const END = "${__to:date:seconds}";
const IN_LAST_STEP = "vector(time()) > ($__to - $__interval_ms) / 1000";

/** The value at the end of the time range, at every step. The offset keeps a rounded 23:59:59.999 in its month. */
export const atEnd = (expr: string) => `last_over_time((${expr})[1s:1s] @ ${END} offset 1s)`;

/**
 * Samples `expr` on the hour, a second after backfilled samples, and holds it until the next. Holding the raw series
 * would carry last month's into this one. The last step is the value now, so there is a point from the first scrape.
 */
export const overTime = (expr: string) =>
  `(${atEnd(expr)} and on () ${IN_LAST_STEP}) or last_over_time((${expr})[59m59s:1h])`;
