// Replaces `\forall` and the like as they are typed. It takes over no key, so it works beside a Vim emulation.
import * as vscode from "vscode";
import { Abbreviations } from "./abbreviations";
import { activeSourceEditor, settings } from "./editors";

export class UnicodeInput implements vscode.Disposable {
  private editor = activeSourceEditor();
  private typed: Abbreviations;
  private isReplacing = false;
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument((event) => this.followEdit(event)),
    vscode.window.onDidChangeTextEditorSelection((event) => this.followCursors(event)),
    vscode.window.onDidChangeActiveTextEditor(() => this.reset()),
  );

  constructor(private readonly symbols: ReadonlyMap<string, string>) {
    this.typed = new Abbreviations(symbols);
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private reset(): void {
    this.editor = activeSourceEditor();
    this.typed = new Abbreviations(this.symbols);
  }

  private followEdit({ document, contentChanges, reason }: vscode.TextDocumentChangeEvent): void {
    if (document !== vscode.window.activeTextEditor?.document) return;
    const isUndoOrRedo = reason !== undefined;
    if (this.editor !== activeSourceEditor() || isUndoOrRedo) this.reset();
    if (!this.editor || isUndoOrRedo || !settings().get("unicodeInput")) return;
    // From the last to the first, so that each offset still holds. The text already has them all.
    let growthBefore = contentChanges.reduce((sum, change) => sum + change.text.length - change.rangeLength, 0);
    for (const change of contentChanges.toSorted((left, right) => right.rangeOffset - left.rangeOffset)) {
      growthBefore -= change.text.length - change.rangeLength;
      const start = change.rangeOffset + growthBefore;
      const previous = document.getText(new vscode.Range(document.positionAt(start - 1), document.positionAt(start)));
      this.typed.edit({ offset: change.rangeOffset, removed: change.rangeLength, inserted: change.text }, previous);
    }
    void this.replace(this.editor);
  }

  private followCursors({ textEditor, selections, kind }: vscode.TextEditorSelectionChangeEvent): void {
    if (textEditor !== this.editor || kind === undefined) return;
    this.typed.moveCursors(selections.map(({ active }) => textEditor.document.offsetAt(active)));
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
