import {
  BigValueColorMode,
  BigValueGraphMode,
  BigValueTextMode,
  ReduceDataOptionsBuilder,
} from "@grafana/grafana-foundation-sdk/common";
import { PanelBuilder } from "@grafana/grafana-foundation-sdk/stat";
import { type About, finish, query } from "./base";
import { type Format, levels } from "./formats";

export function stat(spec: About & { expr: string; format: Format }) {
  const builder = new PanelBuilder()
    .withTarget(query(spec.expr).instant())
    .reduceOptions(new ReduceDataOptionsBuilder().calcs(["lastNotNull"]))
    .graphMode(BigValueGraphMode.None)
    .colorMode(BigValueColorMode.Value)
    .textMode(BigValueTextMode.Value);
  const format = { noValue: "Unknown", ...levels("text"), ...spec.format };
  // An absent value takes the base color, which must not be one that says all is well.
  const steps = format.thresholds?.steps ?? [];
  const [base, ...rest] = steps;
  if (format.thresholds && base && rest.length) {
    const neutral = [{ value: null, color: "text" }, { value: -1e12, color: base.color }, ...rest];
    format.thresholds = { ...format.thresholds, steps: neutral };
  }
  return finish(builder, spec, format);
}
