// Replaces `\forall` and the like as they are typed. It takes over no key but the Tab that ends one, so it works
// beside a Vim emulation.
import * as vscode from "vscode";
import { Abbreviations, type Symbols } from "./abbreviations";
import { activeSourceEditor, settings } from "./editors";

/** The keybinding of Tab reads this. A symbol that has just come by itself takes a Tab too, as Lean's users press one. */
type Stage = "none" | "typing" | "replaced";

export class UnicodeInput implements vscode.Disposable {
  private editor = activeSourceEditor();
  private typed: Abbreviations;
  private isReplacing = false;
  private stage: Stage = "none";
  /** The offsets just after the last symbols, until the next edit. */
  private symbolEnds: number[] = [];
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument((event) => this.followEdit(event)),
    vscode.window.onDidChangeTextEditorSelection((event) => this.followCursors(event)),
    vscode.window.onDidChangeActiveTextEditor(() => this.reset()),
    vscode.commands.registerCommand("amaryllis.finishAbbreviation", () => this.finish()),
  );

  constructor(private readonly symbols: Symbols) {
    this.typed = new Abbreviations(symbols);
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private reset(): void {
    this.editor = activeSourceEditor();
    this.typed = new Abbreviations(this.symbols);
    this.symbolEnds = [];
    this.announce();
  }

  private announce(): void {
    const stage = this.typed.isBeingTyped ? "typing" : this.symbolEnds.length > 0 ? "replaced" : "none";
    if (stage !== this.stage) void vscode.commands.executeCommand("setContext", "amaryllis.abbreviation", stage);
    this.stage = stage;
  }

  private async finish(): Promise<void> {
    // The editor hears of a new stage a moment late, so this may be an ordinary Tab.
    if (this.stage === "none" || !this.editor) return vscode.commands.executeCommand("tab");
    this.typed.moveCursors([]);
    await this.replace(this.editor);
    this.symbolEnds = [];
    this.announce();
    await vscode.commands.executeCommand("hideSuggestWidget");
  }

  private followEdit({ document, contentChanges, reason }: vscode.TextDocumentChangeEvent): void {
    if (document !== vscode.window.activeTextEditor?.document || contentChanges.length === 0) return;
    const isUndoOrRedo = reason !== undefined;
    if (this.editor !== activeSourceEditor() || isUndoOrRedo) this.reset();
    if (!this.editor || isUndoOrRedo || !settings().get("unicodeInput")) return;
    const symbols = this.typed.replacements();
    this.symbolEnds = [];
    // From the last to the first, so that each offset still holds. The text already has them all.
    let growthBefore = contentChanges.reduce((sum, change) => sum + change.text.length - change.rangeLength, 0);
    for (const change of contentChanges.toSorted((left, right) => right.rangeOffset - left.rangeOffset)) {
      growthBefore -= change.text.length - change.rangeLength;
      const start = change.rangeOffset + growthBefore;
      const previous = document.getText(new vscode.Range(document.positionAt(start - 1), document.positionAt(start)));
      this.typed.edit({ offset: change.rangeOffset, removed: change.rangeLength, inserted: change.text }, previous);
      const isSymbol = symbols.some(({ offset, inserted }) => offset === change.rangeOffset && inserted === change.text);
      if (isSymbol) this.symbolEnds.push(start + change.text.length);
    }
    this.announce();
    void this.replace(this.editor);
  }

  private followCursors({ textEditor, selections, kind }: vscode.TextEditorSelectionChangeEvent): void {
    if (textEditor !== this.editor) return;
    const cursors = selections.map(({ active }) => textEditor.document.offsetAt(active));
    this.symbolEnds = this.symbolEnds.filter((end) => cursors.includes(end));
    if (kind !== undefined) this.typed.moveCursors(cursors);
    this.announce();
    void this.replace(textEditor);
  }

  /** The editor refuses an edit if a key came in the meantime, and then it is tried again on the newer text. */
  private async replace(editor: vscode.TextEditor): Promise<void> {
    const { document } = editor;
    const replacements = this.typed.replacements();
    if (this.isReplacing || replacements.length === 0) return;
    const version = document.version;
    this.isReplacing = true;
    try {
      await editor.edit((builder) => {
        for (const { offset, removed, inserted } of replacements) {
          builder.replace(new vscode.Range(document.positionAt(offset), document.positionAt(offset + removed)), inserted);
        }
      });
    } finally {
      this.isReplacing = false;
    }
    if (editor === this.editor && document.version !== version) await this.replace(editor);
  }
}
