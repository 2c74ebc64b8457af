import {
  LegendDisplayMode,
  LegendPlacement,
  SortOrder,
  TooltipDisplayMode,
  VizLegendOptionsBuilder,
  VizTooltipOptionsBuilder,
} from "@grafana/grafana-foundation-sdk/common";
import { FieldColorModeId } from "@grafana/grafana-foundation-sdk/dashboard";
import { properties } from "./base";
import { type Format, fixedColor } from "./formats";

export const legend = new VizLegendOptionsBuilder()
  .showLegend(true)
  .displayMode(LegendDisplayMode.List)
  .placement(LegendPlacement.Bottom);

export const tooltip = new VizTooltipOptionsBuilder().mode(TooltipDisplayMode.Multi).sort(SortOrder.Descending);

export const palette: Format = { color: { mode: FieldColorModeId.PaletteClassic } };

export const colorOverrides = (colors: Record<string, string>) =>
  Object.entries(colors).map(([name, color]) => ({
    matcher: { id: "byName", options: name },
    properties: properties(fixedColor(color)),
  }));
