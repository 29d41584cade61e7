import type { PlatformPath } from "node:path";

export interface Surroundings {
  path: PlatformPath;
  home: string;
  /** The workspace folder, if there is one and it is trusted. */
  folder: string | undefined;
}

/**
 * Turns a setting into an absolute path, or a bare name to look for on PATH.
 * It gives "" for a path that needs a workspace folder when there is none.
 */
export function resolveExecutable(setting: string, { path, home, folder }: Surroundings): string {
  // Windows Explorer's "Copy as path" adds the quotes.
  const text = setting.trim().replace(/^"(.*)"$/, "$1");
  if (/^~[\\/]/.test(text)) {
    return path.join(home, text.slice(1));
  }
  const relative = text.replace(/^\$\{workspaceFolder\}/, ".");
  if (path.isAbsolute(relative) || path.basename(relative) === relative) {
    return relative;
  }
  return folder === undefined ? "" : path.join(folder, relative);
}
