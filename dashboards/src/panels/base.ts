import type * as barchart from "@grafana/grafana-foundation-sdk/barchart";
import type { Panel } from "@grafana/grafana-foundation-sdk/dashboard";
import {
  type Dataquery,
  DataqueryBuilder,
  PromQueryFormat,
  QueryEditorMode,
} from "@grafana/grafana-foundation-sdk/prometheus";
import type * as stat from "@grafana/grafana-foundation-sdk/stat";
import type * as table from "@grafana/grafana-foundation-sdk/table";
import type * as timeseries from "@grafana/grafana-foundation-sdk/timeseries";
import type { Format } from "./formats";

// biome-ignore lint/suspicious/noTemplateCurlyInString: Grafana fills it in.
export const DATASOURCE = { type: "prometheus", uid: "${datasource}" };

export interface About {
  title: string;
  description: string;
  /** Of the grid's 24 columns. */
  width: number;
}

type Builder = barchart.PanelBuilder | stat.PanelBuilder | table.PanelBuilder | timeseries.PanelBuilder;

const AT_THE_END = "The start of the time range is ignored: this is the state at its end.";

export function finish(builder: Builder, about: About, format: Format): Panel {
  const panel = builder.title(about.title).span(about.width).datasource(DATASOURCE).build();
  const isInstant = (panel.targets as Dataquery[]).every(({ instant }) => instant);
  const defaults = { ...panel.fieldConfig?.defaults, ...format };
  return {
    ...panel,
    description: isInstant ? `${about.description} ${AT_THE_END}` : about.description,
    fieldConfig: { defaults, overrides: panel.fieldConfig?.overrides ?? [] },
  };
}

export const refId = (index: number) => String.fromCharCode("A".charCodeAt(0) + index);

export const query = (expr: string, index = 0) =>
  new DataqueryBuilder().refId(refId(index)).datasource(DATASOURCE).editorMode(QueryEditorMode.Code).expr(expr);

export const tableQuery = (expr: string, index = 0) => query(expr, index).instant().format(PromQueryFormat.Table);

export const properties = (format: object) => Object.entries(format).map(([id, value]) => ({ id, value }));
