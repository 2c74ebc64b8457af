import type { Panel } from "@grafana/grafana-foundation-sdk/dashboard";
import { PanelBuilder, TextMode } from "@grafana/grafana-foundation-sdk/text";

/** A line of text across the dashboard. */
export const note = (text: string): Panel =>
  new PanelBuilder().title("").span(24).transparent(true).mode(TextMode.Markdown).content(text).build();
