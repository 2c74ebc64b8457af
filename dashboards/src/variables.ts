import {
  DatasourceVariableBuilder,
  QueryVariableBuilder,
  VariableRefresh,
  VariableSort,
} from "@grafana/grafana-foundation-sdk/dashboard";
import { DATASOURCE } from "./panels/base";
import { accountInfo } from "./query/families";
import { chosen } from "./query/select";

export const queryVariable = (name: string, label: string, query: string) =>
  new QueryVariableBuilder(name)
    .label(label)
    .datasource(DATASOURCE)
    .query(query)
    .refresh(VariableRefresh.OnTimeRangeChanged);

/** Any number of a label's values. All also matches series without the label. */
export const labelVariable = (name: string, label: string, series: string) =>
  queryVariable(name, label, `label_values(${series}, ${name})`)
    .multi(true)
    .includeAll(true)
    .allValue(".*")
    .current({ text: "All", value: "$__all" })
    .sort(VariableSort.AlphabeticalCaseInsensitiveAsc);

export const commonVariables = [
  new DatasourceVariableBuilder("datasource").label("Data source").type("prometheus"),
  labelVariable("account_type", "Account type", accountInfo.name).description(
    "Tells apart an enterprise and an organization of the same name.",
  ),
  labelVariable("account", "Account", `${accountInfo.name}{${chosen("account_type")}}`).description(
    "An organization that is chosen together with its enterprise is counted once.",
  ),
];
