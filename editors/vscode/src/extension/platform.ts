import type { LogOutputChannel, Uri } from "vscode";
import type { BaseLanguageClient, LanguageClientOptions } from "vscode-languageclient";

/** What differs between the extension in Node and in a browser. */
export interface Platform {
  /** The schemes of the documents that the server can work on, besides `untitled`. */
  schemes(): string[];
  /** Reads the setting of a program's path. It is absent where no program can be started. */
  executable?: (name: "serverPath" | "clingoPath", scope?: Uri) => string;
  /** Further initialization options. */
  startOptions?: Record<string, unknown>;
  /** Makes a client, and does not start it. Its errors name the cure. */
  createClient(options: LanguageClientOptions, log: LogOutputChannel): Promise<BaseLanguageClient>;
}
