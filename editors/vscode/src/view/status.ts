// The title of the view, and the line on the theorem. Only these can look like success.
import type { Page, Standing } from "../page";
import { type Child, element, prose } from "./dom";

const TITLES = { proved: "No goals", admitted: "Admitted", failed: "Not proved", refuted: "Refuted", pending: "Checking…" };
const PHRASES = { proved: "is proved", admitted: "is admitted", failed: "is not proved", refuted: "is false", pending: "is being checked" };

/** An answer about an older text says nothing of this one. */
function standingOf({ theorem, staleness }: Page): Standing | undefined {
  return staleness ? undefined : theorem;
}

function toneOf({ status, hasWarning }: Standing): string {
  return status === "proved" ? (hasWarning ? "warned" : "done") : status;
}

export function title(page: Page): HTMLElement {
  const { goals, problem, staleness, areAdmitted, place } = page;
  const theorem = standingOf(page);
  if (problem) return element("h2", "", "No server");
  if (goals?.length) {
    const noun = areAdmitted ? "Admitted goal" : "Goal";
    return element("h2", "", goals.length === 1 ? noun : `${noun} 1 of ${goals.length}`);
  }
  if (theorem) {
    const tone = toneOf(theorem);
    return element("h2", tone, tone === "warned" ? "Proved, with a warning" : TITLES[theorem.status]);
  }
  if (goals || staleness) return element("h2", "", "No goal to show");
  return element("h2", "", place ? "Not in a proof" : "No Amaryllis file in sight");
}

/** It keeps its room while the page is stale, or the goal would jump at each key. */
export function standingLine(page: Page): Child {
  const theorem = standingOf(page);
  if (!theorem) return Boolean(page.goals?.length) && element("div", "standing", "\u00a0");
  const warning = theorem.hasWarning ? ", and its statement has a warning" : "";
  const text = `\`${theorem.name}\` ${PHRASES[theorem.status]}${warning}. ${theorem.reason}`.trim();
  const line = element("div", `standing ${toneOf(theorem)}${page.goals?.length ? "" : " alone"}`, prose(text));
  line.title = text;
  return line;
}
