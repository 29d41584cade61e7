import { readFileSync } from "node:fs";
import type { Uri } from "vscode";
import type { Middleware } from "vscode-languageclient/node";

/** The server links a diagnostic to a heading of the manual, but VS Code opens a file only at a line. */
export function linkDiagnosticsByLine(manual: Uri): Middleware["handleDiagnostics"] {
  const lines = readFileSync(manual.fsPath, "utf8").split(/\r?\n/);
  return (uri, diagnostics, next) => {
    for (const { code } of diagnostics) {
      if (typeof code === "object") {
        code.target = manual.with({ fragment: `L${lines.indexOf(`## ${code.value}`) + 1}` });
      }
    }
    next(uri, diagnostics);
  };
}
