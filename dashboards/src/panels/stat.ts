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
  return finish(builder, spec, { noValue: "Unknown", ...levels("text"), ...spec.format });
}
