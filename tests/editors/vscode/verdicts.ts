// What the editor says of a theorem that is unproved or doubtful. Each exported function is a test.
import assert from "node:assert/strict";
import { eventually, shows, theorem, type Workbench, write } from "./workbench";

async function showsNoSuccess(code: Workbench, title: string, text: RegExp): Promise<void> {
  await shows(code.view.locator("h2"), title);
  await shows(code.view.locator("main:not(.stale)"), text);
  assert.equal(await code.view.locator(".done").count(), 0);
}

export async function anUnprovedOrDoubtfulTheoremSaysWhy(code: Workbench): Promise<void> {
  const wrong = "theorem wrong (n : int) (h : 0 <= n) : 0 < n\nproof\n  sorry\nqed\n";
  const empty = "theorem empty (n : int) (low : 0 < n) (high : n < 0) : n = 7\nproof\n  auto\nqed\n";
  await code.edit("why.amy", wrong + theorem("open", "sorry") + theorem("broken", "exact g") + empty);
  await eventually(() => code.marks(), ["refuted", "admitted", "failed", "proved_warned"]);
  await shows(code.summary, /^\s*1 proved with a warning\s+1 admitted\s+1 failed\s+1 refuted$/);
  assert.equal(await code.summary.locator(".codicon-check").count(), 0);
  await showsNoSuccess(code, "Goal", /wrong is false.*⊢ 0 < n.*n = 0/s);
  await code.screenshot("refuted");
  await code.goTo(7, 5);
  await showsNoSuccess(code, "Admitted goal", /open is admitted.*⊢ p/s);
  await code.goTo(12, 2);
  await showsNoSuccess(code, "Goal", /broken is not proved\. It has an error on line 11/);
  await code.goTo(16, 2);
  await showsNoSuccess(code, "Proved, with a warning", /high.*⚠ empty: /s);
  await code.screenshot("warned");
}

export async function aSorryInAClosedImportIsNamedAndReached(code: Workbench): Promise<void> {
  write("lib/base.amy", theorem("base", "sorry"));
  await code.edit("user.amy", `import "lib/base.amy"\n${theorem("user", "exact base")}`);
  await code.goTo(5, 2);
  await showsNoSuccess(code, "Admitted", /user rests on/);
  await shows(code.view.locator(".link"), /^user: .*base.*base\.amy:3[^\n]*$/);
  await code.screenshot("import");
  await code.view.locator(".jump", { hasText: "base has a sorry" }).click();
  await shows(code.view.locator("header .place"), "base.amy:3");
  await code.cursorIsAt(3, 3);
}

export async function theGoalsAfterAStepNameThePremisesThatItClosed(code: Workbench): Promise<void> {
  const header = "theorem t (f : int -> int) (zero : forall k. 0 <= k -> f k = 0) (n : int) (pos : 0 < n) : f n < n";
  await code.edit("premises.amy", `${header}\nproof\n  rewrite zero\n  auto\nqed\n`);
  await code.goTo(3, 15);
  await shows(code.view.locator("main:not(.stale)"), /was closed at once/);
}

export async function anUntitledFileHasItsOwnGoals(code: Workbench): Promise<void> {
  await code.edit("titled.amy", theorem("t", "exact h"));
  await code.command("File: New Untitled Text File");
  await code.page.locator('.monaco-editor.focused[data-uri^="untitled:"]').waitFor();
  await shows(code.view.locator("h2"), "No Amaryllis file in sight");
  await code.press("Control+k", "m");
  await code.page.getByPlaceholder("Select Language Mode").fill("amaryllis");
  await code.page.locator(".quick-input-list .monaco-list-row.focused", { hasText: "Amaryllis" }).click();
  await shows(code.view.locator("header .place"), /^Untitled-\d+:1$/);
  await code.type("lemma l : 1 < 2\nproof\n");
  await shows(code.view.locator(".conclusion"), "⊢ 1 < 2");
  await eventually(() => code.marks(), ["failed"]);
  await code.command("View: Revert and Close Editor");
}
