// The script of the goal view. It draws each page that it is sent, and keeps the user's folds, focus and scrolling.
import type { Message, OpenStep, Page, ViewRequest } from "../page";
import type { Goal } from "../protocol";
import { type Child, element, pane, prose } from "./dom";
import { chartsOf, conclusionOf, contextOf } from "./goal";

const host = acquireVsCodeApi<Record<string, boolean>>();
const isOpen = host.getState() ?? {};
let shownGoal = "";

function request(what: ViewRequest): void {
  host.postMessage(what);
}

function fold(key: string, startsOpen: boolean, title: Child[], ...children: Child[]): HTMLElement {
  const summary = element("summary", "", ...title);
  summary.id = key;
  const details = element("details", key, summary, ...children);
  details.open = isOpen[key] ?? startsOpen;
  summary.addEventListener("click", () => {
    isOpen[key] = !details.open;
    host.setState(isOpen);
  });
  return details;
}

function titleOf({ goals, problem }: Page): string {
  if (problem) return "No server";
  if (!goals) return "Not in a proof";
  if (goals.length === 0) return "No goals";
  return goals.length === 1 ? "Goal" : `Goal 1 of ${goals.length}`;
}

function header(page: Page): HTMLElement {
  const { goals, step, staleness, messages, place } = page;
  const isDone = goals?.length === 0 && !staleness && messages.every(({ severity }) => severity === "information");
  return element(
    "header",
    "",
    element("h2", isDone ? "done" : "", titleOf(page)),
    staleness && element("span", "staleness", staleness),
    !staleness && step && element("span", "step", `${step.side} `, element("code", "", step.text)),
    element("span", "place", place),
  );
}

function messageBox({ severity, text }: Message): HTMLElement {
  const box = element("div", `message ${severity}`, prose(text));
  box.role = "note";
  box.ariaLabel = severity;
  return box;
}

function problemPane(problem: string): HTMLElement {
  const button = element("button", "", "Restart the server");
  button.addEventListener("click", () => request("restart"));
  return pane("messages", "Messages", messageBox({ severity: "error", text: problem }), button);
}

function otherGoal(goal: Goal, index: number): HTMLElement {
  const number = String(index + 2);
  const title = [`Goal ${number}`, element("code", "preview", `⊢ ${goal.conclusion}`)];
  return fold(`goal-${number}`, false, title, ...contextOf(goal), conclusionOf(goal), chartsOf(goal));
}

function stepLink(step: OpenStep): HTMLElement {
  const line = element("span", "place", `line ${step.line + 1}`);
  const link = element("button", `link ${step.severity}`, element("code", "", step.text), line, prose(step.reason));
  link.id = `step-${step.line}-${step.character}`;
  link.addEventListener("click", () => request({ goTo: step }));
  return link;
}

function openStepList(steps: OpenStep[] = []): Child {
  return steps.length > 0 && fold("open-steps", true, ["Failing and admitted steps"], ...steps.map(stepLink));
}

function partsOf(page: Page): Child[] {
  if (page.problem) return [header(page), problemPane(page.problem)];
  const [goal, ...others] = page.goals ?? [];
  const context = goal ? contextOf(goal) : [];
  const charts = goal && chartsOf(goal);
  const distributions = charts && fold("distributions", true, ["Distributions"], charts);
  const extras = [distributions, ...others.map(otherGoal), openStepList(page.openSteps)];
  return [
    header(page),
    context.some(Boolean) && pane("context", "Hypotheses", ...context),
    goal && pane("conclusion", "Conclusion", conclusionOf(goal)),
    page.messages.length > 0 && pane("messages", "Messages", ...page.messages.map(messageBox)),
    extras.some(Boolean) && element("div", "pane extras", ...extras),
  ];
}

/** What the step changed, or else the hypotheses nearest to the conclusion. */
function scrollToNews(): void {
  const context = document.querySelector(".context");
  context?.scrollTo({ top: context.scrollHeight });
  [...(context?.querySelectorAll(".changed") ?? [])].at(-1)?.scrollIntoView({ block: "nearest" });
}

function panes(): HTMLElement[] {
  return [...document.querySelectorAll<HTMLElement>(".pane")];
}

function draw(page: Page): void {
  const focused = document.hasFocus() ? document.activeElement : null;
  const scrolls = new Map(panes().map((old) => [old.className, old.scrollTop]));
  document.querySelector("main")?.replaceWith(element("main", page.staleness ? "stale" : "", ...partsOf(page)));

  const goal = JSON.stringify(page.goals?.[0] ?? null);
  if (goal === shownGoal) for (const fresh of panes()) fresh.scrollTop = scrolls.get(fresh.className) ?? 0;
  else scrollToNews();
  shownGoal = goal;
  if (focused) (document.getElementById(focused.id) ?? panes().find((fresh) => fresh.className === focused.className))?.focus();
}

window.addEventListener("message", (event: MessageEvent<Page>) => draw(event.data));
window.addEventListener("keydown", (event) => {
  if (event.key === "Escape") request("leave");
});
request("ready");
