import * as vscode from 'vscode';

const TYPING_PAUSE_MS = 200;

export interface Check {
  appliesTo(document: vscode.TextDocument): boolean;
  /** `isWanted` turns false when a newer check begins. */
  run(document: vscode.TextDocument, isWanted: () => boolean): Promise<vscode.Diagnostic[]>;
}

/** Keeps the diagnostics of open documents up to date as they are typed in. */
export class DocumentChecker implements vscode.Disposable {
  private readonly diagnostics: vscode.DiagnosticCollection;
  private readonly latest = new Map<vscode.TextDocument, NodeJS.Timeout>();
  private readonly subscriptions: vscode.Disposable[];

  constructor(
    name: string,
    private readonly check: Check,
  ) {
    this.diagnostics = vscode.languages.createDiagnosticCollection(name);
    this.subscriptions = [
      this.diagnostics,
      vscode.workspace.onDidOpenTextDocument((document) => this.schedule(document)),
      vscode.workspace.onDidChangeTextDocument(
        ({ document, contentChanges }) => contentChanges.length > 0 && this.schedule(document),
      ),
      vscode.workspace.onDidCloseTextDocument((document) => this.forget(document)),
    ];
    this.scheduleAll();
  }

  scheduleAll(): void {
    for (const document of vscode.workspace.textDocuments) this.schedule(document);
  }

  schedule(document: vscode.TextDocument): void {
    // The old side of a diff is not the user's to put right.
    if (document.uri.scheme === 'git' || !this.check.appliesTo(document)) return this.forget(document);
    clearTimeout(this.latest.get(document));
    const isWanted = () => this.latest.get(document) === timer;
    const timer: NodeJS.Timeout = setTimeout(() => {
      void this.check.run(document, isWanted).then((found) => isWanted() && this.diagnostics.set(document.uri, found));
    }, TYPING_PAUSE_MS);
    this.latest.set(document, timer);
  }

  dispose(): void {
    for (const document of this.latest.keys()) this.forget(document);
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private forget(document: vscode.TextDocument): void {
    clearTimeout(this.latest.get(document));
    if (this.latest.delete(document)) this.diagnostics.delete(document.uri);
  }
}
