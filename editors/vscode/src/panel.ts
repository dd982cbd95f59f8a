// The webview that holds the goal view. It knows nothing of the cursor or the server.
import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import type { Page, ViewRequest } from "./page";

const VIEW_TYPE = "amaryllis.goals";

/** No text of the user's goes in here: the script gets it as data. Trusted types keep it from ever being parsed. */
function skeleton(webview: vscode.Webview, dist: vscode.Uri): string {
  const address = (name: string) => webview.asWebviewUri(vscode.Uri.joinPath(dist, name)).toString();
  const nonce = randomUUID();
  const policy = [
    "default-src 'none'",
    `style-src ${webview.cspSource}`,
    `script-src 'nonce-${nonce}'`,
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ];
  return `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="UTF-8">
    <meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
    <link rel="stylesheet" href="${address("view.css")}">
    <title>Goals</title>
  </head>
  <body><main></main><script nonce="${nonce}" src="${address("view.js")}"></script></body>
</html>`;
}

export function isGoalTab({ input }: vscode.Tab): boolean {
  return input instanceof vscode.TabInputWebview && input.viewType.endsWith(VIEW_TYPE);
}

export class Panel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  /** The page as JSON, to tell when nothing has changed. */
  private shown = "";
  private readonly requested = new vscode.EventEmitter<ViewRequest>();
  private readonly dist: vscode.Uri;
  private readonly serializer = vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
    deserializeWebviewPanel: (panel) => {
      this.adopt(panel);
      return Promise.resolve();
    },
  });

  readonly onRequest = this.requested.event;

  constructor(private readonly extension: vscode.Uri) {
    this.dist = vscode.Uri.joinPath(extension, "dist");
  }

  dispose(): void {
    this.serializer.dispose();
  }

  get isVisible(): boolean {
    return this.panel?.visible ?? false;
  }

  /** After a reload the tab is there before its panel is. */
  get hasTab(): boolean {
    return vscode.window.tabGroups.all.some((group) => group.tabs.some(isGoalTab));
  }

  open({ preserveFocus }: { preserveFocus: boolean }): void {
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus };
    if (this.panel) this.panel.reveal(undefined, preserveFocus);
    else this.adopt(vscode.window.createWebviewPanel(VIEW_TYPE, "Goals", place, { enableFindWidget: true }));
  }

  toggle(): void {
    if (this.isVisible) this.panel?.dispose();
    else this.open({ preserveFocus: true });
  }

  show(page: Page): void {
    const text = JSON.stringify(page);
    if (text === this.shown) return;
    this.shown = text;
    void this.panel?.webview.postMessage(page);
  }

  private adopt(panel: vscode.WebviewPanel): void {
    this.panel?.dispose();
    this.panel = panel;
    panel.iconPath = vscode.Uri.joinPath(this.extension, "media", "turnstile.svg");
    panel.onDidDispose(() => (this.panel = undefined));
    panel.webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [this.dist] };
    panel.webview.onDidReceiveMessage((request: ViewRequest) => {
      // A view that was hidden comes back empty.
      if (request === "ready") this.shown = "";
      this.requested.fire(request);
    });
    panel.webview.html = skeleton(panel.webview, this.dist);
  }
}
