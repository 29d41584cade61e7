import { commands, Disposable, Uri, ViewColumn, type WebviewPanel, window, workspace } from "vscode";
import type { FromView, ToView } from "../messages";
import type { Question, Requests } from "../protocol";
import { type Choice, indexOfChoice } from "./choice";
import { Latest } from "./latest";
import { fileName, openDocumentAt, reveal } from "./locations";
import { rankingPage } from "./ranking-page";
import type { Server } from "./server";
import { messageOf } from "./text";

// A large ranking is megabytes of JSON, so it is fetched when typing pauses.
const refreshDelayMilliseconds = 150;

/** The ranking view of one file. It follows edits, and explains the chosen question. */
export class RankingPanel implements Disposable {
  private readonly panel: WebviewPanel;
  private readonly ranking = new Latest();
  private readonly explanation = new Latest();
  private refreshTimer: NodeJS.Timeout | undefined;
  private choice: Choice | undefined;
  /** The file's questions, while the ranking on show is the current one. */
  private questions: Question[] | undefined;

  constructor(
    private readonly server: Server,
    readonly uri: Uri,
    assets: Uri,
    onClose: () => void,
  ) {
    this.panel = window.createWebviewPanel(
      "klm.ranking",
      `Ranking: ${fileName(uri)}`,
      { viewColumn: ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, enableForms: false, retainContextWhenHidden: true, localResourceRoots: [assets] },
    );
    this.panel.iconPath = Uri.joinPath(assets, "..", "media", "icon.png");
    this.panel.webview.html = rankingPage(this.panel.webview, assets);
    const subscriptions = Disposable.from(this.ranking, this.explanation, ...this.subscribe());
    this.panel.onDidDispose(() => {
      clearTimeout(this.refreshTimer);
      subscriptions.dispose();
      onClose();
    });
  }

  get active(): boolean {
    return this.panel.active;
  }

  /** Brings the view up. With a choice it explains that, and leaves the focus in the editor. */
  show(choice?: Choice): void {
    this.panel.reveal(undefined, choice !== undefined);
    if (choice) {
      this.choose(choice);
    }
  }

  dispose(): void {
    this.panel.dispose();
  }

  private subscribe(): Disposable[] {
    const isOurs = (uri: Uri | string) => uri.toString() === this.uri.toString();
    const invalidateIf = (condition: boolean) => {
      if (condition) {
        this.invalidate();
      }
    };
    // The server reports only on open files, so a closed one is read again after any save.
    const isClosed = () => !openDocumentAt(this.uri);
    return [
      this.panel.webview.onDidReceiveMessage((message: FromView) => this.receive(message)),
      this.panel.onDidChangeViewState(() => {
        invalidateIf(this.panel.visible && !this.questions);
      }),
      this.server.onStatus(({ uri }) => {
        invalidateIf(isOurs(uri));
      }),
      this.server.onState(() => {
        this.invalidate();
      }),
      workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        invalidateIf(contentChanges.length > 0 && isOurs(document.uri));
      }),
      workspace.onDidSaveTextDocument(() => {
        invalidateIf(isClosed());
      }),
      workspace.onDidCloseTextDocument((document) => {
        if (isOurs(document.uri) && document.isUntitled) {
          this.dispose();
        } else {
          invalidateIf(isOurs(document.uri));
        }
      }),
    ];
  }

  private async receive(message: FromView): Promise<void> {
    switch (message.type) {
      case "ready":
        this.refresh();
        break;
      case "choose":
        this.choose(message.question && { question: message.question });
        break;
      case "ask":
        await commands.executeCommand("klm.ask", this.uri);
        break;
      case "reveal":
        await reveal(message.location, this.panel.viewColumn);
        break;
    }
  }

  private invalidate(): void {
    this.ranking.cancel();
    this.explanation.cancel();
    this.questions = undefined;
    this.post({ type: "stale" });
    clearTimeout(this.refreshTimer);
    if (this.panel.visible) {
      this.refreshTimer = setTimeout(() => {
        this.refresh();
      }, refreshDelayMilliseconds);
    }
  }

  private refresh(): void {
    const file = this.uri.toString();
    void this.ranking.run(
      (token) => this.server.request("klm/ranking", { textDocument: { uri: file } }, token),
      (ranking) => {
        this.questions = ranking.questions;
        this.post({ type: "ranking", ranking, file });
        this.choose(this.choice);
      },
      (error) => {
        this.post({ type: "failure", message: messageOf(error) });
      },
    );
  }

  private choose(choice: Choice | undefined): void {
    this.choice = choice;
    if (!this.questions) {
      return;
    }
    const chosen = indexOfChoice(choice, this.questions);
    const question = chosen === undefined ? undefined : this.questions[chosen];
    const asked = choice && "asked" in choice ? choice.asked : undefined;
    const textDocument = { uri: this.uri.toString() };
    this.explanation.cancel();
    this.post({ type: "explaining", chosen, asked });
    if (question) {
      this.choice = { question };
      this.explain({ textDocument, position: question.range.start });
    } else if (asked !== undefined) {
      this.explain({ textDocument, question: asked });
    }
  }

  private explain(params: Requests["klm/explain"]["params"]): void {
    void this.explanation.run(
      (token) => this.server.request("klm/explain", params, token),
      (explanation) => {
        this.post({ type: "explanation", explanation });
      },
      (error) => {
        this.post({ type: "unexplained", message: messageOf(error) });
      },
    );
  }

  private post(message: ToView): void {
    void this.panel.webview.postMessage(message);
  }
}
