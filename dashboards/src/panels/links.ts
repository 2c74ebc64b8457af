// Links from a table's row to a dashboard.
import { ACCOUNT } from "../query/families";

export const TAG = "github-billing";
export const uid = (board: string) => `${TAG}-${board}`;

export interface Link {
  title: string;
  board: string;
  /** Labels of the row, which set the variables of the same names. Only the clicked one may be empty. */
  labels: string[];
  /** Variables that keep their values unless the row sets them, as the data source and the accounts always do. */
  keep?: string[];
}

/** Grafana fills in another cell as it is displayed, and only the clicked one as it is. */
export function dataLink({ title, board, labels, keep = [] }: Link, clicked: string) {
  const cell = (label: string) => (label === clicked ? "__value.raw" : `__data.fields.${label}`);
  const kept = ["datasource", ...ACCOUNT, ...keep].filter((name) => !labels.includes(name));
  const parameters = [
    ...["__url_time_range", ...kept.map((name) => `${name}:queryparam`)].map((macro) => `\${${macro}}`),
    ...labels.map((label) => `var-${label}=\${${cell(label)}:percentencode}`),
  ];
  return { title, url: `/d/${uid(board)}?${parameters.join("&")}` };
}
