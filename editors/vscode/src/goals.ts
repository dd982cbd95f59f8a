// Keeps the goal view in step with the cursor.
import * as vscode from "vscode";
import { pageOf, type Place, placeName, type Shown } from "./compose";
import { activeSourceEditor, isSource } from "./editors";
import type { Page, ViewRequest } from "./page";
import type { Panel } from "./panel";
import type { GoalsAnswer, Progress } from "./protocol";
import type { Server } from "./server";
import { goTo } from "./steps";

/** After this long, the view says that it is out of date. */
const SLOW_MILLISECONDS = 250;

const BLANK_PAGE: Page = { place: "", messages: [] };

/** Half a step can end the proof for the parser: `def` on the way to `defer`, or an open comment. */
function isBeingTyped(last: Shown, place: Place): boolean {
  return (
    last.place.document === place.document &&
    last.place.cursor.line === place.cursor.line &&
    (last.place.version !== place.version || last.isKept === true)
  );
}

export class GoalTracker implements vscode.Disposable {
  private lastEditor: vscode.TextEditor | undefined;
  private shown: Shown | undefined;
  private drawn = BLANK_PAGE;
  /** Of the request whose answer is awaited. Any other answer is stale. */
  private awaited: vscode.CancellationTokenSource | undefined;
  /** A status may have changed since that request was made. */
  private mustAskAgain = false;
  private slowTimer: NodeJS.Timeout | undefined;
  private dueTimer: NodeJS.Timeout | undefined;
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly server: Server,
    private readonly panel: Panel,
  ) {
    this.listeners = vscode.Disposable.from(
      panel.onRequest((request) => this.serve(request)),
      server.onChange(() => this.refresh()),
      server.onProgress((progress) => this.followProgress(progress)),
      vscode.window.onDidChangeActiveTextEditor(() => this.refresh()),
      vscode.window.onDidChangeVisibleTextEditors(() => this.refresh()),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.refreshFor(textEditor.document)),
      vscode.workspace.onDidChangeTextDocument(({ document }) => this.refreshFor(document)),
      // These two are also how a document changes its language.
      vscode.workspace.onDidOpenTextDocument((document) => this.refreshFor(document)),
      vscode.workspace.onDidCloseTextDocument(() => this.refresh()),
      vscode.languages.onDidChangeDiagnostics(() => {
        if (!this.awaited && !this.dueTimer) this.draw();
      }),
    );
  }

  dispose(): void {
    this.listeners.dispose();
  }

  /** The last one with source that had the focus, which it loses when the user turns to the view. It is in sight. */
  get editor(): vscode.TextEditor | undefined {
    const last = activeSourceEditor() ?? this.lastEditor;
    const sources = vscode.window.visibleTextEditors.filter(({ document }) => isSource(document));
    return (this.lastEditor = last && sources.includes(last) ? last : sources[0]);
  }

  private serve(request: ViewRequest): void {
    const editor = this.editor;
    if (request === "ready") this.refresh();
    if (request === "restart") void this.server.restart();
    if (request === "leave" && editor) void vscode.window.showTextDocument(editor.document, editor.viewColumn);
    if (typeof request === "object") void goTo(request.goTo, editor?.viewColumn);
  }

  /** An import may have changed, or a counterexample been found, with no edit here. */
  private followProgress({ textDocument, processing }: Progress): void {
    if (textDocument.uri !== this.editor?.document.uri.toString()) return;
    if (processing.length > 0 && this.drawn.theorem?.status !== "proved") return;
    if (this.awaited) this.mustAskAgain = true;
    else this.refresh();
  }

  private refreshFor(document: vscode.TextDocument): void {
    if (document === this.editor?.document) this.refresh();
  }

  /** Asks once for all the events of one keystroke, and after the edit has gone to the server. */
  private refresh(): void {
    this.awaited?.cancel();
    this.awaited = undefined;
    this.dueTimer ??= setTimeout(() => {
      this.dueTimer = undefined;
      const editor = this.editor;
      if (editor && this.panel.isVisible && this.server.isRunning) void this.ask(editor);
      else this.settle(undefined);
    });
  }

  /** Another file's goal goes at once, and so does a success that an edit may have undone. The rest would flicker. */
  private withdraw(place: Place): void {
    const last = this.shown?.place;
    const showAsStale = () => this.show({ ...this.drawn, messages: [], staleness: "checking…" });
    if (last?.document !== place.document) this.show({ ...BLANK_PAGE, place: placeName(place), staleness: "checking…" });
    else if (last.version !== place.version && this.drawn.theorem?.status === "proved") showAsStale();
    this.slowTimer ??= setTimeout(showAsStale, SLOW_MILLISECONDS);
  }

  private async ask(editor: vscode.TextEditor): Promise<void> {
    const { document, selection } = editor;
    const place = { document, version: document.version, cursor: selection.active };
    const request = new vscode.CancellationTokenSource();
    this.awaited = request;
    this.mustAskAgain = false;
    this.withdraw(place);
    const shown = await this.server.goals(editor, request.token).then(
      (answer) => this.orLastGoal(place, answer),
      (error: unknown) => ({ place, answer: null, failure: `The server gave no goals. ${String(error)}` }),
    );
    if (this.awaited === request) this.settle(shown);
    request.dispose();
  }

  private orLastGoal(place: Place, answer: GoalsAnswer | null): Shown {
    const last = this.shown;
    return !answer && last?.answer?.goals.length && isBeingTyped(last, place)
      ? { place, answer: last.answer, isKept: true }
      : { place, answer };
  }

  private settle(shown: Shown | undefined): void {
    clearTimeout(this.slowTimer);
    this.slowTimer = undefined;
    this.awaited = undefined;
    this.shown = shown;
    this.draw();
    if (shown && this.mustAskAgain) this.refresh();
  }

  private draw(): void {
    if (this.server.problem) this.show({ ...BLANK_PAGE, problem: this.server.problem });
    else this.show(this.shown ? pageOf(this.shown) : BLANK_PAGE);
  }

  private show(page: Page): void {
    this.drawn = page;
    if (this.panel.isVisible) this.panel.show(page);
  }
}
