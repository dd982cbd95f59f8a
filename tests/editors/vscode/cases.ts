// The extension in the editor. Each exported function is a test, and they share one window.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import type { Page } from "../../../editors/vscode/src/page";
import { configure, eventually, example, shows, theorem, variable, type Workbench, write } from "./workbench";

const MARKUP = '<img src=x onerror="document.title=1"> [link](command:workbench.action.closeWindow) **bold** $(bug)';

/** The line and the column at which `part` first starts, from 1. */
function placeOf(text: string, part: string): [number, number] {
  assert.ok(text.includes(part), part);
  const lines = text.slice(0, text.indexOf(part)).split("\n");
  return [lines.length, (lines.at(-1) ?? "").length + 1];
}

/** Hands the view a page of a kind that is hard to get from the server. */
async function showPage(code: Workbench, page: Page): Promise<void> {
  await code.edit("empty.amy", "");
  await shows(code.view.locator("header"), "Not in a proofempty.amy:1");
  await code.view.locator("body").evaluate((_, data) => window.postMessage(data), page);
  await shows(code.view.locator("header .place"), page.place);
}

export async function anExampleIsBrokenAndMended(code: Workbench): Promise<void> {
  const text = example("basics.amy");
  const allProved = /^\s*\d+ proved$/;
  const [line, column] = placeOf(text, "frame\n");
  await code.edit("basics.amy", text);
  await shows(code.summary, allProved);

  await code.goTo(line, column);
  await code.press("Shift+End");
  await code.type("exact no_such_fact");
  await shows(code.summary, /proved.*1 failed$/);
  await eventually(async () => (await code.marks()).slice(0, 2), ["failed", "proved"]);
  await code.press("Escape", "Control+Home", "Control+Alt+n");
  await shows(code.view.locator("header .place"), `basics.amy:${line}`);
  await shows(code.view.locator(".conclusion"), /^⊢ .*~> Ber \(1\/2\) \*\* /);
  await shows(code.view.locator(".spatial .row"), /C₁ ~ Ber \(1\/2\)/);
  await shows(code.view.locator(".chart"), /^C₁ ~ Ber \(1\/2\)true1\/2false1\/2$/m);
  await shows(code.view.locator(".message.error"), /^[^⊢]*no_such_fact[^⊢]*$/);
  await code.screenshot("broken");

  await shows(await code.hover(...placeOf(text, "Ber (1/2)")), /true +1\/2 .*█.*false +1\/2 .*█/s);
  await code.screenshot("hover");

  await code.goTo(line, column);
  await code.press("Shift+End");
  await code.type("frame");
  await shows(code.summary, allProved);
  await shows(code.view.locator("h2.done"), "No goals");
  await code.textIs(text);
}

export async function theViewFollowsTheThemeAndTheKeyboard(code: Workbench): Promise<void> {
  const text = example("basics.amy");
  const step = "condition B as b giving { L |-> (not b) }";
  const [line, column] = placeOf(text, step);
  await code.edit("basics.amy", text);
  await code.goTo(line, column + step.length);
  await shows(code.view.locator("h2"), "Goal 1 of 2");
  await shows(code.view.locator(".context .condition"), /^B = b drawn from Ber \(1\/2\)/);
  await shows(code.view.locator(".context .bar"), "true1/2\nfalse1/2");
  await shows(code.view.locator(".context .changed"), /^b : bool$/m);
  await shows(code.view.locator(".conclusion .changed"), /^⊢ /);
  await shows(code.view.locator(".step"), `after ${step}`);
  await shows(code.view.locator(".conclusion .random"), "L\nL");

  const isBright = async () => {
    const colour = await code.view.locator(".conclusion").evaluate((node) => getComputedStyle(node).color);
    return Number(/\d+/.exec(colour)) > 128;
  };
  for (const shade of ["Dark", "Light"]) {
    configure({ "workbench.colorTheme": `${shade} Modern`, "editor.wordWrap": "on" });
    await eventually(isBright, shade === "Dark");
    await eventually(() => code.italics(), /BL/);
    await code.screenshot(shade.toLowerCase());
  }

  const second = code.view.locator(".goal-2 > .row");
  assert.equal(await second.isVisible(), false);
  await code.press("Control+Alt+g");
  await eventually(() => code.view.locator("body").evaluate(() => document.hasFocus()), true);
  await eventually(async () => {
    await code.press("Tab");
    return code.view.locator("#goal-2:focus").count();
  }, 1);
  await code.press("Enter");
  await second.waitFor();
  await code.press("Enter", "Escape");
  await code.page.locator(".monaco-editor.focused").waitFor();
  await code.press("Control+Shift+Enter");
  await code.page.locator("iframe.webview").waitFor({ state: "detached" });
  await code.press("Control+Shift+Enter");
  await shows(code.view.locator("h2"), "Goal 1 of 2");
}

export async function failingStepsAreMarkedListedAndVisited(code: Workbench): Promise<void> {
  const steps = ["exact g", "exact h", "sorry", "exact $(bug)"];
  await code.edit("steps.amy", steps.map((step, index) => theorem(`t${index}`, step)).join(""));
  await eventually(async () => (await code.marks()).join(" "), /^failed proved admitted failed$/);
  for (const [key, line] of [["n", 3], ["n", 15], ["n", 3], ["p", 15], ["p", 3]] as const) {
    await code.press(`Control+Alt+${key}`);
    await shows(code.view.locator("header .place"), `steps.amy:${line}`);
  }
  await code.press("Control+Alt+a");
  await shows(code.page.locator(".quick-input-list .monaco-list-row"), /t0: exact g.*:3.*\n.*t2: sorry.*:11.*\n.*\$.?\(bug\).*:15/);
  await code.screenshot("list");
  await code.press("ArrowDown", "Enter");
  await code.cursorIsAt(11, 3);

  await code.press("Control+Home");
  await shows(code.view.locator(".link .place"), "steps.amy:3\nsteps.amy:11\nsteps.amy:15");
  await code.view.locator(".link").first().click();
  await code.cursorIsAt(3, 3);
}

export async function withNoErrorLeftTheKeysGoToEachSorryFromTheViewToo(code: Workbench): Promise<void> {
  await code.edit("exercises.amy", theorem("one", "sorry") + theorem("two", "sorry"));
  await shows(code.summary, /2 admitted$/);
  await code.press("Control+k", "n");
  await code.cursorIsAt(3, 3);
  for (const [keys, line] of [[["Control+Alt+n"], 7], [["Control+k", "b"], 3]] as const) {
    await code.view.locator("h2").click();
    await code.page.locator(".editor-group-container.active .tab.active", { hasText: "Goals" }).waitFor();
    await code.press(...keys);
    await code.cursorIsAt(line, 3);
  }
}

export async function aLemmaIsFoundByItsPatternAndCited(code: Workbench): Promise<void> {
  const proof = (step: string) => `theorem t (l : list int) : length (l ++ l) = length l + length l\nproof\n  ${step}\nqed\n`;
  const rows = code.page.locator(".quick-input-list .monaco-list-row");
  await code.edit("search.amy", proof("exact "));
  await code.goTo(3, 9);
  await code.press("Control+Alt+f");
  const query = code.page.getByPlaceholder("Words of the name");
  await query.fill("append length");
  await shows(rows, /^length_append/m);
  await query.fill("length (_ ++");
  await shows(code.page.locator(".quick-input-title"), /expected a term/);
  await code.type(" _)");
  await shows(rows.first(), /^length_append.*length \(xs \+\+ ys\) = /);
  await code.screenshot("search");
  await code.press("Enter");
  await code.textIs(proof("exact length_append"));
  await eventually(() => code.marks(), ["proved"]);
}

export async function theTraceOfAStepIsShownFromItsStart(code: Workbench): Promise<void> {
  const claim = "theorem t (L : rv loc) (b : bool) :\n  { L |-> 1 } if b then L := 2 else L := 3 { L |-> 2 }\n";
  await code.edit("trace.amy", `${claim}proof\n  auto\n  sorry\nqed\n`);
  const trace = code.page.locator('.monaco-editor[data-uri^="amaryllis-trace:"] .view-lines');
  await code.command("Amaryllis: Show What auto Did");
  await shows(trace, "No proof step has run on this line.");
  await code.page.locator('.monaco-editor.focused[data-uri$="trace.amy"]').waitFor();
  await code.goTo(4, 3);
  await code.command("Amaryllis: Show What auto Did");
  await shows(trace, /- ⊢ \{ L \|-> 1 \} if b.*run_program/);
  await shows(code.view.locator("header .place"), "trace.amy:4");
  await code.screenshot("trace");
  await trace.click();
  await code.command("View: Close Editor");
  await eventually(() => code.page.locator(".editor-group-container").count(), 2);
}

export async function theServerColoursSuggestsAndLeadsToTheLibrary(code: Workbench): Promise<void> {
  await code.edit("features.amy", "theorem t (X : rv bool) (p : real) : X ~ Ber p |- X ~ Ber p\nproof\n  sorry\nqed\n");
  await eventually(() => code.italics(), /^XXX(?:sorry)?$/);
  const sorry = code.page.locator(".view-line").getByText(/^\s*sorry$/);
  const colour = await sorry.evaluate((node) => getComputedStyle(node).color);
  const [red = 0, ...others] = colour.match(/\d+/g)?.map(Number) ?? [];
  assert.ok(red > 1.4 * Math.max(...others), `expected a red \`sorry\`, found ${colour}`);
  await code.goTo(3, 3);
  await code.press("Control+.");
  await code.page.locator(".action-widget .monaco-list-row.focused", { hasText: "auto" }).waitFor();
  await code.screenshot("actions");
  await code.press("Enter");
  await eventually(() => code.marks(), ["proved"]);
  await code.press("Control+s");

  await code.goTo(1, 42);
  await code.press("F12");
  await code.page.locator(".view-line", { hasText: /def.Ber./ }).waitFor();
  await code.type("x");
  await shows(code.page.locator(".monaco-editor-overlaymessage .message"), /read-only/);
}

export async function markupShowsAsText(code: Workbench): Promise<void> {
  const text = `/// ${MARKUP}\n${theorem("t", "exact h")}import "<img src=x>.amy"\n#check t\n`;
  await code.edit("markup.amy", text);
  const hover = await code.hover(2, 9);
  await eventually(async () => (await hover.innerText()).replaceAll("\u00a0", " ").includes(MARKUP), true);
  assert.equal(await hover.locator(".rendered-markdown").locator("img, a, strong, .codicon-bug").count(), 0);
  await code.goTo(6, 1);
  await shows(code.view.locator(".message.error"), /<img src=x>\.amy/);

  const hypotheses = [{ name: MARKUP, text: MARKUP }];
  const link = { text: MARKUP, target: { uri: MARKUP, line: 0, character: 0, place: MARKUP } };
  const masses = { bars: [{ value: MARKUP, probability: MARKUP, weight: 1 }], rest: MARKUP };
  const goal = {
    ...{ variables: hypotheses, pure: hypotheses, persistent: hypotheses, spatial: hypotheses, conclusion: MARKUP },
    conditioned: [{ text: MARKUP, distribution: MARKUP, ...masses }],
    charts: [{ label: MARKUP, ...masses }],
  };
  await showPage(code, {
    ...{ place: MARKUP, goals: [goal, goal], step: { side: "at", text: MARKUP } },
    theorem: { name: MARKUP, status: "failed", hasWarning: true, reason: MARKUP },
    messages: [{ severity: "error", text: MARKUP, links: [link] }],
    openSteps: [{ ...link, kind: "error", declaration: MARKUP, reason: MARKUP }],
  });
  await shows(code.view.locator(".conclusion"), `⊢ ${MARKUP}`);
  assert.equal(await code.view.locator("main").locator("img, a").count(), 0);
  await assert.rejects(code.view.locator("main").evaluate((main) => main.setHTMLUnsafe("<b>")), /TrustedHTML/);
}

export async function aLongGoalKeepsItsConclusionAndItsChangeInSight(code: Workbench): Promise<void> {
  const spatial = Array.from({ length: 200 }, (_, index) => ({ name: `H${index}`, text: "emp", changed: index === 70 }));
  const bars = [
    { value: "0", probability: "1/4", weight: 0.25 },
    { value: "1", probability: "5/8", weight: 0.625 },
  ];
  const conditioned = [
    { text: "K = k", distribution: "mu", bars, rest: "1/8" },
    { text: "B = b", distribution: "Ber (1 / k)" },
    { text: "J = j", distribution: "mu", bars, rest: "0" },
  ];
  const goal = { variables: [], pure: [], persistent: [], spatial, conditioned, conclusion: "last" };
  await showPage(code, { place: "long", goals: [goal], messages: [{ severity: "error", text: "why\n".repeat(200) }] });
  for (const selector of [".conclusion .row", ".changed"]) {
    const isInSight = await code.view.locator(selector).evaluate((row) => {
      const { x, y, width, height } = row.getBoundingClientRect();
      return row.contains(document.elementFromPoint(x + width / 2, y + height / 2));
    });
    assert.ok(isInSight, selector);
  }
  await shows(code.view.locator(".context .bar"), "01/4\n15/8\nothers1/8\n01/4\n15/8");
  await shows(code.view.locator(".within .within .condition > div"), "J = j drawn from mu");
  const widths = await code.view.locator(".fill").evaluateAll((fills) => fills.map((fill) => fill.style.width));
  assert.deepEqual(widths.slice(0, 3), ["25%", "62.5%", "12.5%"]);
  await code.view.locator(".condition").first().scrollIntoViewIfNeeded();
  await code.screenshot("tree");
}

export async function theGutterShowsWhatIsBeingChecked(code: Workbench): Promise<void> {
  const endless = "def fib (n : int) : int decreasing (n) = if n < 2 then n else fib (n - 1) + fib (n - 2)\n";
  configure({ "amaryllis.server.arguments": ["--budget", "1000", "--jobs", "1"] });
  await code.edit("slow.amy", `${endless}theorem slow : 0 < fib 90\nproof\n  compute\nqed\n`);
  await eventually(async () => (await code.marks()).includes("checking"), true);
  await shows(code.summary, /checking/);
  await code.screenshot("checking");
  await code.press("ArrowDown", "End", "Backspace");
  await eventually(() => code.marks(), ["proved"]);
  await code.press("Control+s");
}

export async function aMissingOrCrashedServerIsReportedAndRestarted(code: Workbench): Promise<void> {
  await code.edit("server.amy", theorem("t", "exact h"));
  await eventually(() => code.marks(), ["proved"]);
  configure({ "amaryllis.server.path": "bin/[a](command:b)" });
  await shows(code.notifications, /my proofs\/bin\/.* is missing\. Correct the setting/);
  assert.equal(await code.notifications.locator("a").count(), 0);
  await shows(code.view.locator(".message"), /is missing/);
  await eventually(() => code.marks(), []);

  const script = `[ "$1" = --version ] && exec echo amaryllis 99.0.0\necho $$ >"$0.pid"\nexec '${variable("AMARYLLIS")}' "$@"`;
  const server = write("bin/newer", `#!/bin/sh\n${script}\n`);
  configure({ "amaryllis.server.path": server });
  await shows(code.notifications, /bin\/newer is version 99\.0\.0, and the extension is version/);
  await eventually(() => code.marks(), ["proved"]);

  process.kill(Number(readFileSync(`${server}.pid`, "utf8")), "SIGKILL");
  await shows(code.notifications, /bin\/newer stopped \(SIGKILL\)\. Restart it/);
  await eventually(() => code.marks(), []);
  await code.screenshot("crashed");
  await code.command("Amaryllis: Restart Server");
  await eventually(() => code.marks(), ["proved"]);
}

export async function closingFilesLeavesNoErrorAndKeepsTheGoalsOnTheRight(code: Workbench): Promise<void> {
  const groups = () => code.page.locator(".editor-group-container").evaluateAll((all) =>
    all
      .sort((left, right) => left.getBoundingClientRect().left - right.getBoundingClientRect().left)
      .map((group) => group.querySelector(".tab.active .label-name")?.textContent ?? ""),
  );
  await code.edit("first.amy", theorem("t", "exact h"));
  for (const [command, next] of [["Close All Editors", "second.amy"], ["Close Editor", "third.amy"]] as const) {
    await code.press("Delete");
    await shows(code.summary, /No theorems/);
    await code.command(`View: ${command}`);
    await code.page.getByRole("button", { name: "Don't Save" }).click();
    await eventually(groups, [""]);
    await code.edit(next, theorem("t", "exact h"));
    await eventually(groups, [next, "Goals"]);
    await shows(code.view.locator("header .place"), `${next}:1`);
    await shows(code.summary, /1 proved$/);
    assert.equal(await code.notifications.count(), 0);
  }
}
