// The life of the server: starting it, restarting it, and telling the user when it is gone.
import { type ChildProcess, spawn } from "node:child_process";
import * as vscode from "vscode";
import { CloseAction, ErrorAction, type InitializeParams, LanguageClient, type Middleware } from "vscode-languageclient/node";
import { version as ownVersion } from "../package.json";
import { examine, findBinary, versionWarning } from "./binary";
import { LANGUAGE, SELECTOR, settings } from "./editors";
import type { GoalsAnswer, Lemma, Progress, TheoremChanges, Theorems, Trace } from "./protocol";

/** The library's own notifications name neither the path nor the fix, so they only go to the log. */
class QuietClient extends LanguageClient {
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }

  /** The status bar says "checking" already, and `$/progress` would put a second spinner beside it. */
  protected override fillInitializeParams(parameters: InitializeParams): void {
    super.fillInitializeParams(parameters);
    delete parameters.capabilities.window?.workDoneProgress;
  }
}

/** The library lets a `didClose` or a `didOpen` overtake a change, such as the one that "Don't Save" makes. */
function droppingLateChanges(): Middleware {
  const openedVersions = new Map<string, number>();
  return {
    sendNotification: async (type, send, parameters) => {
      const method = typeof type === "string" ? type : type.method;
      const { uri = "", version = 0 } = (parameters as Partial<Progress> | undefined)?.textDocument ?? {};
      if (method === "textDocument/didOpen") openedVersions.set(uri, version);
      if (method === "textDocument/didClose") openedVersions.delete(uri);
      if (method !== "textDocument/didChange" || version > (openedVersions.get(uri) ?? Infinity)) await send(type, parameters);
    },
  };
}

interface Session {
  client: LanguageClient;
  child: ChildProcess;
}

export class Server {
  /** Why there is no server, with the fix. */
  problem: string | undefined;

  private session: Session | undefined;
  private lastTask = Promise.resolve();
  private readonly log = vscode.window.createOutputChannel("Amaryllis", { log: true });
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly progressed = new vscode.EventEmitter<Progress>();
  private readonly judged = new vscode.EventEmitter<Theorems | TheoremChanges>();

  /** The server has started or stopped. */
  readonly onChange = this.changed.event;
  readonly onProgress = this.progressed.event;
  readonly onTheorems = this.judged.event;

  constructor(private readonly extensionFolder: string) {}

  get isRunning(): boolean {
    return this.session?.client.isRunning() ?? false;
  }

  restart(): Promise<void> {
    return this.inTurn(async () => {
      await this.end();
      await this.start();
    });
  }

  stop(): Promise<void> {
    return this.inTurn(() => this.end());
  }

  goals(editor: vscode.TextEditor, token: vscode.CancellationToken): Promise<GoalsAnswer | null> {
    return this.askAtCursor("amaryllis/goals", editor, {}, token);
  }

  search(editor: vscode.TextEditor, query: string, token: vscode.CancellationToken): Promise<Lemma[]> {
    return this.askAtCursor("amaryllis/search", editor, { query }, token);
  }

  trace(editor: vscode.TextEditor, token: vscode.CancellationToken): Promise<Trace | null> {
    return this.askAtCursor("amaryllis/trace", editor, {}, token);
  }

  private async askAtCursor<Answer>(
    method: string,
    { document, selection }: vscode.TextEditor,
    parameters: object,
    token: vscode.CancellationToken,
  ): Promise<Answer> {
    const client = this.session?.client;
    if (!client?.isRunning()) throw new Error(this.problem ?? "The server is starting.");
    const place = client.code2ProtocolConverter.asTextDocumentPositionParams(document, selection.active);
    return client.sendRequest<Answer>(method, { ...place, ...parameters }, token);
  }

  /** Two restarts at once would leave two servers. */
  private inTurn(task: () => Promise<void>): Promise<void> {
    this.lastTask = this.lastTask.then(task, task);
    return this.lastTask;
  }

  private async start(): Promise<void> {
    const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
    const binary = findBinary(settings().get("server.path", ""), this.extensionFolder, folder);
    const found = await examine(binary);
    if ("problem" in found) {
      this.fail(found.problem);
      return;
    }
    const warning = versionWarning(binary, found.version, ownVersion);
    if (warning) void this.notify(vscode.window.showWarningMessage, warning);

    const child = spawn(binary.path, ["lsp", ...settings().get<string[]>("server.arguments", [])]);
    const session = { child, client: this.makeClient(child) };
    this.session = session;
    this.watch(session, binary.path);
    // Not awaited, so that a server that never answers can still be restarted.
    session.client.start().then(
      () => this.changed.fire(),
      () => child.kill(),
    );
  }

  private makeClient(child: ChildProcess): LanguageClient {
    const client = new QuietClient(LANGUAGE, "Amaryllis", () => Promise.resolve(child), {
      documentSelector: SELECTOR,
      middleware: droppingLateChanges(),
      outputChannel: this.log,
      markdown: { isTrusted: false, supportHtml: false },
      initializationFailedHandler: () => false,
      errorHandler: {
        error: () => ({ action: ErrorAction.Continue, handled: true }),
        closed: () => ({ action: CloseAction.DoNotRestart, handled: true }),
      },
    });
    client.onNotification("amaryllis/progress", (progress: Progress) => this.progressed.fire(progress));
    client.onNotification("amaryllis/theorems", (theorems: Theorems) => this.judged.fire(theorems));
    client.onNotification("amaryllis/theoremChanges", (changes: TheoremChanges) => this.judged.fire(changes));
    return client;
  }

  private watch(session: Session, path: string): void {
    let complaint = "";
    const report = (cause: string) => {
      if (this.session !== session) return;
      this.session = undefined;
      const fix = "Restart it; if it stops again, see the log and the setting amaryllis.server.arguments.";
      this.fail(`The Amaryllis server ${path} stopped (${cause}${complaint && `: ${complaint}`}). ${fix}`);
    };
    session.child.stderr?.once("data", (data: Buffer) => (complaint = data.toString().replace(/\n.*/s, "")));
    session.child.on("error", (error) => report(error.message));
    session.child.on("close", (status, signal) => report(signal ?? `status ${String(status)}`));
  }

  private async end(): Promise<void> {
    const session = this.session;
    this.session = undefined;
    this.problem = undefined;
    // This fails if the server is stuck or still starting, and then the signal ends it.
    await session?.client.stop().catch(() => undefined);
    session?.child.kill("SIGKILL");
    this.changed.fire();
  }

  private fail(problem: string): void {
    this.problem = problem;
    this.log.error(problem);
    this.changed.fire();
    void this.notify(vscode.window.showErrorMessage, problem);
  }

  private async notify(show: (text: string, ...choices: string[]) => Thenable<unknown>, text: string): Promise<void> {
    // A notification would make a link of `[words](command:…)` in a path.
    const choice = await show(text.replaceAll("](", "] ("), "Restart", "Settings", "Log");
    if (choice === "Restart") await this.restart();
    if (choice === "Settings") await vscode.commands.executeCommand("workbench.action.openSettings", "amaryllis.server");
    if (choice === "Log") this.log.show();
  }
}
