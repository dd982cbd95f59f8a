// What `auto` did in the step at the cursor, as plain text in the output panel.
import * as vscode from "vscode";
import type { Server } from "./server";

export class TraceView implements vscode.Disposable {
  private readonly output = vscode.window.createOutputChannel("Amaryllis Trace");
  private awaited: vscode.CancellationTokenSource | undefined;

  constructor(private readonly server: Server) {}

  async show(editor: vscode.TextEditor | undefined): Promise<void> {
    if (!editor) return;
    this.awaited?.cancel();
    const { token } = (this.awaited = new vscode.CancellationTokenSource());
    const text = await this.server.trace(editor, token).then(
      (trace) => trace?.rendered ?? "No proof step has run on this line.",
      (error: unknown) => (error as Error).message,
    );
    if (token.isCancellationRequested) return;
    this.output.replace(text);
    this.output.show(true);
  }

  dispose(): void {
    this.awaited?.cancel();
    this.output.dispose();
  }
}
