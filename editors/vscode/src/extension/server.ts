import {
  type CancellationToken,
  commands,
  type Disposable,
  EventEmitter,
  type ExtensionContext,
  Uri,
  window,
  workspace,
} from "vscode";
import { DidChangeConfigurationNotification, LanguageClient, State } from "vscode-languageclient/node";
import type { Requests, Status } from "../protocol";
import { linkDiagnosticsByLine } from "./diagnostic-links";
import { findServer } from "./server-binary";
import { executableSetting, serverSettings } from "./settings";
import { inert, messageOf } from "./text";

export type ServerState = "starting" | "running" | "stopped";

const serverStates = { [State.Starting]: "starting", [State.Running]: "running" } as Partial<
  Record<State, ServerState>
>;

/** The language server's process, kept in step with the settings. */
export class Server implements Disposable {
  readonly output = window.createOutputChannel("KLM", { log: true });
  state: ServerState = "starting";

  private readonly statusEmitter = new EventEmitter<Status>();
  private readonly stateEmitter = new EventEmitter<ServerState>();
  readonly onStatus = this.statusEmitter.event;
  readonly onState = this.stateEmitter.event;

  private readonly subscriptions = [
    workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("klm")) {
        void this.applySettings();
      }
    }),
    workspace.onDidGrantWorkspaceTrust(() => this.applySettings()),
    workspace.onDidChangeWorkspaceFolders(() => this.applySettings()),
  ];

  /** Starts and stops are chained on this, so that they never overlap. */
  private client = Promise.resolve<LanguageClient | undefined>(undefined);
  private serverPath = "";

  constructor(private readonly context: ExtensionContext) {}

  async restart(): Promise<void> {
    this.serverPath = executableSetting("serverPath");
    this.client = this.stop().then(() => this.start());
    await this.client;
  }

  async stop(): Promise<void> {
    const client = await this.client;
    await client?.dispose().catch((error: unknown) => {
      this.output.warn(`The server did not stop cleanly: ${messageOf(error)}`);
    });
  }

  async request<Method extends keyof Requests>(
    method: Method,
    params: Requests[Method]["params"],
    token?: CancellationToken,
  ): Promise<Requests[Method]["result"]> {
    const client = await this.client;
    if (!client || this.state === "stopped") {
      throw new Error('The KLM server is not running. Run "KLM: Restart Server".');
    }
    return token ? client.sendRequest(method, params, token) : client.sendRequest(method, params);
  }

  dispose(): void {
    for (const each of [...this.subscriptions, this.statusEmitter, this.stateEmitter]) {
      each.dispose();
    }
  }

  private async start(): Promise<LanguageClient | undefined> {
    this.setState("starting");
    try {
      const { command, version } = await findServer(this.context.extensionPath);
      this.output.info(`Starting ${command} (${version})`);
      const client = this.createClient(command);
      await client.start();
      return client;
    } catch (error) {
      this.setState("stopped");
      void this.reportFailedStart(error);
      return undefined;
    }
  }

  private createClient(command: string): LanguageClient {
    // The working directory is not the workspace, so that no program is ever looked for there.
    const executable = { command, args: ["lsp"], options: { cwd: this.context.extensionPath } };
    const manual = Uri.file(this.context.asAbsolutePath("dist/diagnostics.md"));
    const client = new LanguageClient("klm", "KLM", executable, {
      documentSelector: ["file", "untitled"].map((scheme) => ({ language: "klm", scheme })),
      outputChannel: this.output,
      initializationOptions: () => ({
        ...serverSettings(),
        richClient: true,
        docsUri: manual.toString(),
        bundledClingo: { node: process.execPath, script: this.context.asAbsolutePath("dist/clingo-worker.js") },
      }),
      middleware: {
        handleDiagnostics: linkDiagnosticsByLine(manual),
        workspace: {
          configuration: ({ items }) =>
            items.map(({ section, scopeUri }) =>
              section === "klm" ? serverSettings(scopeUri ? Uri.parse(scopeUri) : undefined) : null,
            ),
        },
      },
    });
    client.onNotification("klm/status", (status: Status) => {
      this.statusEmitter.fire({ ...status, uri: Uri.parse(status.uri).toString() });
    });
    client.onDidChangeState(({ newState }) => {
      this.setState(serverStates[newState] ?? "stopped");
    });
    return client;
  }

  private async applySettings(): Promise<void> {
    if (executableSetting("serverPath") !== this.serverPath) {
      await this.restart();
      return;
    }
    const client = await this.client;
    if (client?.isRunning()) {
      await client.sendNotification(DidChangeConfigurationNotification.type, { settings: { klm: serverSettings() } });
    }
  }

  private setState(state: ServerState): void {
    this.state = state;
    this.stateEmitter.fire(state);
  }

  private async reportFailedStart(error: unknown): Promise<void> {
    this.output.error(messageOf(error), error instanceof Error ? error.cause : undefined);
    if (await window.showErrorMessage(inert(messageOf(error)), "Open Settings")) {
      await commands.executeCommand("workbench.action.openSettings", "klm.serverPath");
    }
  }
}
