// The script of the goal view. It draws each page that it is sent, and keeps the user's folds, focus and scrolling.
import type { Message, OpenStep, Page, Target, ViewRequest } from "../page";
import type { Goal } from "../protocol";
import { type Child, element, pane, prose } from "./dom";
import { chartsOf, conclusionOf, contextOf } from "./goal";
import { standingLine, title } from "./status";

const host = acquireVsCodeApi<Record<string, boolean>>();
const isOpen = host.getState() ?? {};
let shownGoal = "";

function request(what: ViewRequest): void {
  host.postMessage(what);
}

function fold(key: string, startsOpen: boolean, heading: Child[], ...children: Child[]): HTMLElement {
  const summary = element("summary", "", ...heading);
  summary.id = key;
  const details = element("details", key, summary, ...children);
  details.open = isOpen[key] ?? startsOpen;
  summary.addEventListener("click", () => {
    isOpen[key] = !details.open;
    host.setState(isOpen);
  });
  return details;
}

function header(page: Page): HTMLElement {
  const { step, staleness, place } = page;
  return element(
    "header",
    "",
    title(page),
    staleness && element("span", "staleness", staleness),
    !staleness && step && element("span", "step", `${step.side} `, element("code", "", step.text)),
    element("span", "place", place),
  );
}

function jumpButton(className: string, target: Target, label: HTMLElement, ...below: Child[]): HTMLElement {
  const button = element("button", className, label, element("span", "place", target.place), ...below);
  button.id = `${className} ${label.textContent} ${JSON.stringify(target)}`;
  button.addEventListener("click", () => request({ goTo: target }));
  return button;
}

function messageBox({ severity, text, links = [] }: Message): HTMLElement {
  const buttons = links.map((link) => jumpButton("jump", link.target, prose(link.text)));
  const box = element("div", `message ${severity}`, prose(text), ...buttons);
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
  const heading = [`Goal ${number}`, element("code", "preview", `⊢ ${goal.conclusion}`)];
  return fold(`goal-${number}`, false, heading, ...contextOf(goal), conclusionOf(goal), chartsOf(goal));
}

function stepLink({ kind, declaration, text, target, reason }: OpenStep): HTMLElement {
  const label = element("code", "", kind === "warning" && "⚠ ", declaration && element("b", "", `${declaration}: `), text);
  return jumpButton(`link ${kind === "error" ? "error" : "warning"}`, target, label, prose(reason));
}

function openStepList(steps: OpenStep[] = []): Child {
  const heading = `Failing and admitted steps${steps.some(({ kind }) => kind === "warning") ? ", and warnings" : ""}`;
  return steps.length > 0 && fold("open-steps", true, [heading], ...steps.map(stepLink));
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
    standingLine(page),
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
