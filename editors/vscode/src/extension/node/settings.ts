import { homedir } from "node:os";
import path from "node:path";
import { type Uri, workspace } from "vscode";
import { resolveExecutable } from "./executable-path";

/**
 * In Restricted Mode VS Code withholds a workspace's value of these settings.
 * A user's own relative path would still lead into the workspace, so it is dropped here.
 */
export function executableSetting(name: "serverPath" | "clingoPath", scope?: Uri): string {
  const setting = workspace.getConfiguration("klm", scope).get(name);
  const folder = (scope && workspace.getWorkspaceFolder(scope)) ?? workspace.workspaceFolders?.[0];
  return resolveExecutable(typeof setting === "string" ? setting : "", {
    path,
    home: homedir(),
    folder: workspace.isTrusted ? folder?.uri.fsPath : undefined,
  });
}
