import { execFile } from "node:child_process";
import { access, chmod, constants } from "node:fs/promises";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { executableSetting } from "./settings";

const versionTimeoutMilliseconds = 20_000;

export interface ServerBinary {
  command: string;
  version: string;
}

/** Finds the server: the setting, else the copy in the extension, else PATH. Its errors name the cure. */
export async function findServer(extensionPath: string): Promise<ServerBinary> {
  const configured = executableSetting("serverPath");
  const command = configured || ((await bundledServer(extensionPath)) ?? "klm");
  try {
    const options = { cwd: extensionPath, timeout: versionTimeoutMilliseconds };
    const { stdout } = await promisify(execFile)(command, ["--version"], options);
    return { command, version: stdout.trim() };
  } catch (cause) {
    const cure = configured
      ? "Correct the setting klm.serverPath, or clear it to use the server that comes with the extension."
      : "Install the extension's package for this platform, or set klm.serverPath to a klm binary.";
    throw new Error(`The KLM server "${command}" does not run. ${cure}`, { cause });
  }
}

async function bundledServer(extensionPath: string): Promise<string | undefined> {
  const binary = join(extensionPath, "bin", process.platform === "win32" ? "klm.exe" : "klm");
  if (!existsSync(binary)) {
    return undefined;
  }
  // A package that was built on Windows has no file modes.
  await access(binary, constants.X_OK).catch(() => chmod(binary, 0o755));
  return binary;
}
