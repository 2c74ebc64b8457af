import {
  FieldColorModeId,
  type FieldConfig,
  MappingType,
  ThresholdsMode,
  type ValueMapping,
} from "@grafana/grafana-foundation-sdk/dashboard";

/** How a number is shown. */
export type Format = Pick<
  FieldConfig,
  "unit" | "decimals" | "min" | "max" | "noValue" | "mappings" | "thresholds" | "color"
>;

export const fixedColor = (color: string): Format => ({ color: { mode: FieldColorModeId.Fixed, fixedColor: color } });

/** The `base` color, and another from each value up. */
export const levels = (base: string, ...steps: [number, string][]): Format => ({
  color: { mode: FieldColorModeId.Thresholds },
  thresholds: {
    mode: ThresholdsMode.Absolute,
    steps: [{ value: null, color: base }, ...steps.map(([value, color]) => ({ value, color }))],
  },
});

/** A word and a color for each of 0, 1, 2… */
export function words(...choices: [string, string][]): Format {
  const options = Object.fromEntries(choices.map(([text, color], index) => [index, { text, color, index }]));
  const mapping: ValueMapping = { type: MappingType.ValueToText, options };
  return { ...levels("text"), mappings: [mapping] };
}

/** `currencyUSD` would show $12,345.68 as $12.35K, and the unabbreviated currency unit needs a recent Grafana. */
export const dollars: Format = { unit: "prefix:$", decimals: 2 };
export const dollarAxis: Format = { unit: "prefix:$", min: 0 };
export const count: Format = { unit: "locale", decimals: 0 };
export const minutes: Format = { unit: "suffix:min", decimals: 0 };
export const bytes: Format = { unit: "bytes", decimals: 1 };
export const seconds: Format = { unit: "s", decimals: 1 };
export const day: Format = { unit: "time:D MMM" };
export const percent: Format = { unit: "percentunit", decimals: 1, min: 0, max: 1 };
export const hardStop = words(["No", "text"], ["Yes", "orange"]);

// The levels are the default thresholds of the alerts.
export const used: Format = { ...percent, ...levels("green", [0.75, "orange"], [0.9, "red"]) };
export const dataAge: Format = { ...seconds, ...levels("green", [45 * 60, "red"]) };
export const noneIsGood = (color: string): Format => ({ ...count, ...levels("green", [1, color]) });

export const GROSS = "super-light-blue";
export const NET = "dark-blue";

/** So that a product has one color in every chart. */
export const PRODUCT_COLORS = {
  actions: "blue",
  copilot: "purple",
  ghec: "green",
  ghas: "red",
  codespaces: "orange",
  packages: "yellow",
  git_lfs: "super-light-red",
};
