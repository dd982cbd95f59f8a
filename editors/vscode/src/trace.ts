// What `auto` did in the step at the cursor, in a read-only editor below the source.
// The output panel would scroll to the end, and show only the list of rules.
import * as vscode from "vscode";
import type { Server } from "./server";

/** The manifest gives a file of this name its colours. */
const ADDRESS = vscode.Uri.from({ scheme: "amaryllis-trace", path: "/Amaryllis Trace" });

function isTraceTab({ input }: vscode.Tab): boolean {
  return input instanceof vscode.TabInputText && input.uri.scheme === ADDRESS.scheme;
}

async function columnBelow({ document, viewColumn }: vscode.TextEditor): Promise<vscode.ViewColumn> {
  await vscode.window.showTextDocument(document, viewColumn);
  await vscode.commands.executeCommand("workbench.action.newGroupBelow");
  return vscode.ViewColumn.Active;
}

export class TraceView implements vscode.Disposable {
  private text = "";
  private awaited: vscode.CancellationTokenSource | undefined;
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  private readonly provider = vscode.workspace.registerTextDocumentContentProvider(ADDRESS.scheme, {
    onDidChange: this.changes.event,
    provideTextDocumentContent: () => this.text,
  });

  constructor(private readonly server: Server) {}

  async show(editor: vscode.TextEditor | undefined): Promise<void> {
    if (!editor) return;
    this.awaited?.cancel();
    const { token } = (this.awaited = new vscode.CancellationTokenSource());
    const text = await this.server.trace(editor, token).then(
      (trace) => trace?.rendered ?? "No proof step has run on this line.",
      (error: unknown) => (error as Error).message,
    );
    if (token.isCancellationRequested || !vscode.window.visibleTextEditors.includes(editor)) return;
    this.text = text;
    this.changes.fire(ADDRESS);
    const group = vscode.window.tabGroups.all.find(({ tabs }) => tabs.some(isTraceTab));
    const viewColumn = group?.viewColumn ?? (await columnBelow(editor));
    await vscode.window.showTextDocument(ADDRESS, { viewColumn, preserveFocus: true, selection: new vscode.Range(0, 0, 0, 0) });
    if (!group) await vscode.window.showTextDocument(editor.document, editor.viewColumn);
  }

  dispose(): void {
    this.awaited?.cancel();
    this.provider.dispose();
    this.changes.dispose();
  }
}
