// The search for lemmas: a list that follows the pattern as it is typed. Taking an entry writes its name.
import * as vscode from "vscode";
import { expanded, type Symbols } from "./abbreviations";
import { withoutIcons } from "./editors";
import type { Lemma } from "./protocol";
import type { Server } from "./server";

const TITLE = "Search for Lemmas";

function itemOf({ name, statement, doc }: Lemma): vscode.QuickPickItem {
  const oneLine = (text: string) => withoutIcons(text.replace(/\s+/g, " ").trim());
  return {
    label: name,
    description: oneLine(doc ?? ""),
    detail: oneLine(statement).replace(/^\S+ \S+ (?:: )?/, ""),
    // The server has done the matching, and a pattern is no part of a name.
    alwaysShow: true,
  };
}

export function searchLemmas(server: Server, editor: vscode.TextEditor | undefined, symbols: Symbols): void {
  if (!editor) return;
  const list = vscode.window.createQuickPick();
  let awaited: vscode.CancellationTokenSource | undefined;

  /** A pattern that is half typed leaves the last results in place, under the reason. */
  const search = async (typed: string) => {
    const query = expanded(symbols, typed);
    awaited?.cancel();
    const { token } = (awaited = new vscode.CancellationTokenSource());
    list.busy = true;
    const found = query.trim() ? await server.search(editor, query, token).catch((error: unknown) => error as Error) : [];
    if (token.isCancellationRequested) return;
    list.busy = false;
    if (Array.isArray(found)) list.items = found.map(itemOf);
    const note = Array.isArray(found) ? query.trim() && `${found.length} found${query === typed ? "" : ` for ${query}`}` : found.message;
    list.title = note ? `${TITLE}: ${note}` : TITLE;
  };

  list.title = TITLE;
  list.placeholder = "Words of the name, or a pattern such as length (_ ++ _)";
  list.onDidChangeValue(search);
  list.onDidAccept(() => {
    const chosen = list.selectedItems.at(0);
    if (!chosen) return;
    list.hide();
    void editor.insertSnippet(new vscode.SnippetString().appendText(chosen.label));
    void vscode.window.showTextDocument(editor.document, editor.viewColumn);
  });
  list.onDidHide(() => {
    awaited?.cancel();
    list.dispose();
  });
  list.show();
}
