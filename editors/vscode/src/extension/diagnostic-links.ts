import { type Uri, workspace } from "vscode";
import type { Middleware } from "vscode-languageclient";

/** The server links a diagnostic to a heading of the manual, but VS Code opens a file only at a line. */
export async function linkDiagnosticsByLine(manual: Uri): Promise<Middleware["handleDiagnostics"]> {
  const lines = new TextDecoder().decode(await workspace.fs.readFile(manual)).split(/\r?\n/);
  return (uri, diagnostics, next) => {
    for (const { code } of diagnostics) {
      if (typeof code === "object") {
        code.target = manual.with({ fragment: `L${lines.indexOf(`## ${code.value}`) + 1}` });
      }
    }
    next(uri, diagnostics);
  };
}
