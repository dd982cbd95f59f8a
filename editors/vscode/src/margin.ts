// Moves `proof`, `qed` and the start of a declaration to the margin as they are typed. The editor's indentation rules
// could too, but they would also indent steps that are pasted or moved, and there indentation carries meaning.
import * as vscode from "vscode";
import { activeSourceEditor, textBefore } from "./editors";
import { endsInComment, excessIndentation } from "./outline";

/** The editor refuses an edit if a key came in the meantime, and then it is tried again on the newer text. */
async function moveToMargin(editor: vscode.TextEditor, line: number): Promise<void> {
  const { document } = editor;
  const version = document.version;
  const excess = line < document.lineCount ? excessIndentation(document.lineAt(line).text) : 0;
  if (excess === 0) return;
  const withTheKey = { undoStopBefore: false, undoStopAfter: false };
  const isDone = await editor.edit((builder) => builder.delete(new vscode.Range(line, 0, line, excess)), withTheKey);
  if (!isDone && document.version !== version) await moveToMargin(editor, line);
}

function followEdit({ document, contentChanges, reason }: vscode.TextDocumentChangeEvent): void {
  const editor = activeSourceEditor();
  const [change] = contentChanges;
  if (editor?.document !== document || !change || contentChanges.length > 1 || reason !== undefined) return;
  if (vscode.workspace.getConfiguration("editor", document).get("autoIndent") === "none") return;
  const { line, character } = change.range.start;
  const before = document.lineAt(line).text.slice(0, character);
  const completesKeyword = excessIndentation(before) === 0 && excessIndentation(before + change.text) > 0;
  if (completesKeyword && !change.text.includes("\n") && !endsInComment(textBefore(document, change.range.start))) {
    void moveToMargin(editor, line);
  }
}

export function keepKeywordsAtTheMargin(): vscode.Disposable {
  return vscode.workspace.onDidChangeTextDocument(followEdit);
}
