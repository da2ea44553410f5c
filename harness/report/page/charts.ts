import { STAGE_FIGURES, stageFigureName } from "../figures/catalog.ts";
import type { Choice } from "../figures/costs.ts";
import { placeByAccuracy, stageAgainstStage } from "../figures/rankings.ts";
import type { PageData } from "./data.ts";
import { byId } from "./dom.ts";
import { showFigures } from "./figures.ts";
import { chosenSolvers } from "./legend.ts";
import { changeView, watchView } from "./view.ts";

export function enableCharts(page: PageData): void {
  const data = page.charts;
  const form = byId<HTMLFormElement>("chart-choice");
  form.addEventListener("change", ({ target }) => {
    const { name, value } = target as HTMLInputElement;
    changeView({ [name]: value }, form);
  });

  watchView(["stage", "measure", "solvers"], (view) => {
    const stage =
      data.stages.find((own) => String(own.stage) === view.stage) ?? data.stages[data.stages.length - 1];
    const measure = view.measure === "time" ? "time" : "calls";
    for (const input of form.querySelectorAll("input"))
      input.checked = [measure, String(stage.stage)].includes(input.value);
    const choice: Choice = { data, stage, measure, chosen: chosenSolvers(view, data.order) };
    const figures = STAGE_FIGURES.map(({ make }) => make(choice));
    showFigures(byId("stage-figures"), figures, page, (figure) =>
      stageFigureName(figure, choice, STAGE_FIGURES[figures.indexOf(figure)].byMeasure),
    );
  });

  watchView(["solvers"], (view) => {
    const figures = [
      placeByAccuracy(data, chosenSolvers(view, data.order)),
      ...(data.comparisons.solvers.length > 0 ? [stageAgainstStage(data)] : []),
    ];
    showFigures(byId("ranking-figures"), figures, page, ({ id }) => id);
  });
}
