// The parts of one goal.
import type { Goal, Hypothesis } from "../protocol";
import { chartFigure, conditionTree } from "./charts";
import { type Child, element, term } from "./dom";

/** Neighbours of one type share a line. */
function merged(variables: Hypothesis[]): Hypothesis[] {
  const lines: Hypothesis[] = [];
  for (const variable of variables) {
    const last = lines.at(-1);
    if (last?.text === variable.text && last.changed === variable.changed) last.name += ` ${variable.name}`;
    else lines.push({ ...variable });
  }
  return lines;
}

function hypothesisRow({ name, text, changed }: Hypothesis): HTMLElement {
  const lead = element("code", "lead", element("span", "name", name), " : ");
  const row = element("div", changed ? "row changed" : "row", lead, term(text));
  if (changed) row.title = "Changed by the last step";
  return row;
}

function group(name: string, rows: Child[]): Child {
  if (!rows.some(Boolean)) return undefined;
  return element("div", `group ${name.replace(" ", "-")}`, element("h3", "", name), ...rows);
}

export function contextOf(goal: Goal): Child[] {
  return [
    group("pure", [...merged(goal.variables), ...goal.pure].map(hypothesisRow)),
    group("conditioned on", [conditionTree(goal.conditioned)]),
    group("persistent", goal.persistent.map(hypothesisRow)),
    group("spatial", goal.spatial.map(hypothesisRow)),
  ];
}

export function conclusionOf(goal: Goal): HTMLElement {
  return element("div", "row", element("code", "lead keyword", "⊢ "), term(goal.conclusion));
}

export function chartsOf(goal: Goal): Child {
  return goal.charts?.length ? element("div", "charts", ...goal.charts.map(chartFigure)) : undefined;
}
