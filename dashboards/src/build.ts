// Writes the dashboards into the directory given, or else beside src/.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { render } from "./board";
import { budgetBurn } from "./boards/budget-burn";
import { health } from "./boards/health";
import { products } from "./boards/products";
import { spend } from "./boards/spend";

const directory = process.argv[2] ?? join(import.meta.dirname, "..");
for (const board of [budgetBurn, spend, products, health]) {
  writeFileSync(join(directory, `${board.name}.json`), render(board));
}
