// Situations that the demo never gets into, made by editing a scrape of it. Each is stored on a past day of its own.
import { ENTERPRISE, MEMBER, monthStart, STARTUP } from "./github";

export const AWKWARD = String.raw`R&D "core" (it's [a|b]+ \d, $1.*)`;
const QUOTED = JSON.stringify(AWKWARD);

/** Changes a line of the scrape, or drops it by giving an empty one. */
type Edit = (line: string) => string;

const unchanged: Edit = (line) => line;
const drop = (pattern: RegExp) => (line: string) => (pattern.test(line) ? "" : line);
const halved: Edit = (line) => line.replace(/(_usd\{.*\} )(\S+)$/, (_, series, value) => series + value / 2);

/** One edit for each replica. */
const SCENES = {
  awkwardNames: [(line) => line.replace(/"(Mobile|web-team)"/g, () => QUOTED)],
  namesakes: [(line) => line.replace(`account="${MEMBER}"`, `account="${ENTERPRISE}"`)],
  renamedCostCenter: [unchanged, (line) => line.replace('"Mobile"', '"Apps"')],
  budgetListedTwice: [(line) => line.replace('"demo-ios-app"', '"demo-actions"')],
  unknownBudgetSpend: [drop(/budget_(spent_usd|used_ratio|forecast_usd).*"demo-actions"/)],
  missingForecast: [drop(new RegExp(`billing_forecast_.*"${STARTUP}"`))],
  replicaInLastMonth: [
    halved,
    (line) => line.replace(/(period_end_.*\} )\S+$/, (_, series) => series + monthStart(-9)),
  ],
} satisfies Record<string, Edit[]>;

export const timeOf = (scene: keyof typeof SCENES) =>
  monthStart(-6) + 86_400 * (1 + Object.keys(SCENES).indexOf(scene));

export function scenesAsOpenMetrics(scrape: string): string {
  const samples = scrape.split("\n").filter((line) => /^github_billing_\w+\{/.test(line));
  const lines = Object.entries(SCENES).flatMap(([scene, edits]) =>
    edits.flatMap((edit, replica) =>
      samples
        .map((line) => edit(line))
        .filter(Boolean)
        .map((line) => `${line.replace("{", `{instance="${replica}",`)} ${timeOf(scene as keyof typeof SCENES) - 10}`),
    ),
  );
  return [...lines, "# EOF\n"].join("\n");
}
