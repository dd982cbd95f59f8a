// Typing in the editor: proofs, abbreviations, snippets and indentation. Each exported function is a test.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import * as path from "node:path";
import readmeGoals from "../readme_goals.json";
import { eventually, shows, theorem, variable, type Workbench } from "./workbench";

/** readme_goals.json has, for each line of the proof, the title after Enter and some of what is under it. */
export async function theReadmesProofIsTypedKeyByKey(code: Workbench): Promise<void> {
  const readme = readFileSync(path.join(variable("AMARYLLIS_ROOT"), "README.md"), "utf8");
  const text = /```amy\n(.*?)qed\n```/s.exec(readme)?.[1] ?? assert.fail();
  const views = new Map(Object.entries(readmeGoals));
  const body = code.view.locator("body");
  const firstGoal = async () => (await code.view.locator("main > :not(.extras)").allTextContents()).join().replace(/\s+/g, " ");
  await code.edit("readme.amy", "");
  await body.evaluate((node) => {
    new MutationObserver(() => {
      if (node.querySelector(".done")) node.dataset.sawSuccess = "yes";
    }).observe(node, { childList: true });
  });
  for (const [index, line] of text.trimEnd().split("\n").entries()) {
    await code.type(`${line.trim()}\n`);
    const [title, ...pieces] = views.get(line) ?? [];
    if (!title) continue;
    views.delete(line);
    await shows(code.view.locator("main:not(.stale) header .place"), `readme.amy:${index + 2}`);
    await shows(code.view.locator("h2"), title);
    await eventually(async () => {
      const shown = await firstGoal();
      return pieces.filter((piece) => !shown.includes(piece.replaceAll("`", "")));
    }, []);
  }
  assert.equal(views.size, 0, "the README has another proof");
  assert.equal(await body.getAttribute("data-saw-success"), null);
  await code.type("qed");
  await shows(code.view.locator("h2.done"), "No goals");
  await eventually(() => code.marks(), ["proved"]);
  await code.textIs(`${text}qed`);
}

export async function theGoalStaysWhileAStepIsHalfTyped(code: Workbench): Promise<void> {
  await code.edit("typing.amy", theorem("t", ""));
  await code.goTo(3, 3);
  await shows(code.view.locator(".conclusion"), "⊢ p");
  assert.equal(await code.view.locator(".changed").count(), 0);
  await code.type("def x");
  await shows(code.view.locator(".staleness"), "before this edit");
  await shows(code.view.locator(".conclusion"), "⊢ p");
  await code.press("Escape", "Shift+Home");
  await code.type("exact h");
  await shows(code.view.locator("header"), "No goalsafter exact htyping.amy:3");
}

export async function abbreviationsAreReplacedAsTheyAreTyped(code: Workbench): Promise<void> {
  await code.edit("unicode.amy", "// 𝔼  end\n");
  await code.press("End", ...Array<string>(4).fill("ArrowLeft"));
  await code.type("\\forall \\mu\\_1 \\le (\\nu) /\\not p \\/ \\to");
  await code.textIs("// 𝔼 ∀ μ₁ ≤ (ν) /\\not p \\/ → end\n");
  await code.type("x \\le");
  await code.press("Escape", "Control+End");
  await code.textIs("// 𝔼 ∀ μ₁ ≤ (ν) /\\not p \\/ →x ≤ end\n");
  await code.cursorIsAt(2, 1);

  await code.press("Control+a");
  await code.type("a\nb");
  await code.press("Control+Shift+ArrowUp");
  await code.type(" \\le c");
  await code.textIs("a ≤ c\nb ≤ c");
}

export async function snippetsCommentsAndIndentationWork(code: Workbench): Promise<void> {
  await code.edit("snippets.amy", "");
  await code.type("lemma");
  await code.page.locator(".suggest-widget .monaco-list-row:has(.codicon-symbol-snippet)", { hasText: "lemma" }).click();
  await code.type("a");
  await code.press("Escape", "Control+End", "ArrowUp", "End", "Control+/");
  await code.type("\n- intro h");
  // The editor indents by the rules only once it has coloured the line.
  await code.page.locator(".view-line").getByText(/^\s*intro\s*$/).waitFor();
  await code.type("\nwp");
  await code.textIs("lemma a : statement\nproof\n  // sorry\n  - intro h\n    wp\nqed");
}

export async function tabLeadsThroughASnippetAndEndsAnAbbreviation(code: Workbench): Promise<void> {
  await code.edit("tab.amy", "program p =\n  1\n  ");
  await code.press("Control+End");
  await code.type("theo");
  await code.suggests("theorem");
  await code.press("Tab");
  await code.type("coin");
  await shows(code.view.locator("header .place"), "tab.amy:3");
  await code.press("Tab");
  await code.type("0 < 1");
  await code.press("Tab");
  await code.type("cond");
  await code.suggests("condition");
  await code.press("Tab");
  await code.type(" // \\mu");
  await code.page.locator(".view-line", { hasText: "μ" }).waitFor();
  await code.press("Tab");
  await code.type("x \\r");
  // Saving waits for the extension, which must have heard of the abbreviation before it can take the Tab.
  await code.textIs("program p =\n  1\ntheorem coin : 0 < 1\nproof\n  condition // μx \\r\nqed");
  await code.press("Tab");
  await code.type("y \\neg \\leq \\neq \\l .");
  await code.textIs("program p =\n  1\ntheorem coin : 0 < 1\nproof\n  condition // μx →y ¬ ≤ ≠ ← .\nqed");
}

export async function eachDeclarationStartsAtTheMargin(code: Workbench): Promise<void> {
  const text = "lemma a :\n  true\nproof\n  auto\nqed\ntype t :=\n  int\n@opaque def d =\n  1\n#check d";
  await code.edit("margin.amy", "");
  // The extension moves a line a moment after its keyword is typed, so each line settles before the Enter.
  const lines = text.split("\n");
  for (const [index, line] of lines.entries()) {
    await code.type((index > 0 ? "\n" : "") + line.trimStart());
    await code.textIs(lines.slice(0, index + 1).join("\n"));
  }
}
