// Distributions as bars, and conditioning as a tree of them.
import type { Chart, Condition, Masses } from "../protocol";
import { element, type Random, term } from "./dom";

function barRow(value: Node, probability: string, weight: number): HTMLElement {
  const fill = element("span", "fill");
  fill.style.width = `${100 * weight}%`;
  const track = element("span", "track", fill);
  track.ariaHidden = "true";
  const row = element("li", "bar", element("span", "value", value), track, element("span", "probability", probability));
  row.title = `${probability} ≈ ${weight.toPrecision(3)}`;
  return row;
}

/** A full track is probability 1, so that two charts can be compared. */
function barList({ bars, rest }: Masses): HTMLElement {
  const rows = bars.map(({ value, probability, weight }) => barRow(term(value), probability, weight));
  const drawn = bars.reduce((sum, bar) => sum + bar.weight, 0);
  return element("ul", "bars", ...rows, rest !== "0" && barRow(element("span", "aside", "others"), rest, Math.max(0, 1 - drawn)));
}

export function chartFigure(chart: Chart, random: Random): HTMLElement {
  return element("figure", "chart", element("figcaption", "", term(chart.label, random)), barList(chart));
}

/** The goal stands for all the branches at once, so the next level is drawn once, under them. */
export function conditionTree([condition, ...inner]: Condition[], random: Random): HTMLElement | undefined {
  if (!condition) return undefined;
  const { text, distribution, bars, rest = "0" } = condition;
  const subtree = conditionTree(inner, random);
  return element(
    "div",
    "condition",
    element("div", "", term(text, random), element("span", "aside from", " drawn from "), term(distribution)),
    bars && barList({ bars, rest }),
    subtree && element("div", "within", element("div", "aside", "and in each branch"), subtree),
  );
}
