// The extension's entry on a desktop or a remote machine, where the server is a process.

import type { ExtensionContext } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { activateOn } from "../main";
import { findServer } from "./server-binary";
import { executableSetting } from "./settings";

export { deactivate } from "../main";

export function activate(context: ExtensionContext): void {
  activateOn(context, {
    schemes: () => ["file"],
    executable: executableSetting,
    startOptions: {
      bundledClingo: { node: process.execPath, script: context.asAbsolutePath("dist/clingo-worker.js") },
    },
    async createClient(options, log) {
      const { command, version } = await findServer(context.extensionPath);
      log.info(`Starting ${command} (${version})`);
      // The working directory is not the workspace, so that no program is ever looked for there.
      const executable = { command, args: ["lsp"], options: { cwd: context.extensionPath } };
      return new LanguageClient("klm", "KLM", executable, options);
    },
  });
}
