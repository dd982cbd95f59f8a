// The parts of one goal.
import type { Goal, Hypothesis } from "../protocol";
import { chartFigure, conditionTree } from "./charts";
import { type Child, element, type Random, term, termLines } from "./dom";

/** `rv (int -> int)` is, and `rv int -> int` is not. */
function isRandom(type: string): boolean {
  const flatter = type.replace(/\([^()]*\)/g, "_");
  return flatter === type ? /^rv\s+\S+$/.test(type) : isRandom(flatter);
}

function randomOf(goal: Goal): Random {
  return new Set(goal.variables.filter(({ text }) => isRandom(text)).map(({ name }) => name));
}

/** Variables of one type share a line. No type mentions a variable, so their order says nothing. */
function merged(variables: Hypothesis[]): Hypothesis[] {
  const lines = new Map<string, Hypothesis>();
  for (const variable of variables) {
    const key = `${String(variable.changed)} ${variable.text}`;
    const line = lines.get(key);
    lines.set(key, line ? { ...line, name: `${line.name} ${variable.name}` } : variable);
  }
  return [...lines.values()];
}

function row(lead: HTMLElement, text: string, changed: boolean | undefined, random: Random): HTMLElement {
  const node = element("div", changed ? "row changed" : "row", lead, termLines(text, random));
  if (changed) node.title = "Changed by the last step";
  return node;
}

function namedRow(name: HTMLElement, { text, changed }: Hypothesis, random: Random): HTMLElement {
  return row(element("code", "lead", name, " : "), text, changed, random);
}

function group(name: string, rows: Child[]): Child {
  if (!rows.some(Boolean)) return undefined;
  return element("div", `group ${name.replace(" ", "-")}`, element("h3", "", name), ...rows);
}

export function contextOf(goal: Goal): Child[] {
  const random = randomOf(goal);
  const variables = merged(goal.variables).map((variable) => namedRow(term(variable.name, random), variable, random));
  const rows = (facts: Hypothesis[]) => facts.map((fact) => namedRow(element("span", "name", fact.name), fact, random));
  return [
    group("pure", [...variables, ...rows(goal.pure)]),
    group("conditioned on", [conditionTree(goal.conditioned, random)]),
    group("persistent", rows(goal.persistent)),
    group("spatial", rows(goal.spatial)),
  ];
}

export function conclusionOf(goal: Goal): HTMLElement {
  return row(element("code", "lead keyword", "⊢ "), goal.conclusion, goal.conclusionChanged, randomOf(goal));
}

export function chartsOf(goal: Goal): Child {
  const random = randomOf(goal);
  const figures = goal.charts?.map((chart) => chartFigure(chart, random)) ?? [];
  return figures.length > 0 && element("div", "charts", ...figures);
}
