import { execFileSync } from "node:child_process";
import { devNull } from "node:os";

/** Commits all that a folder holds, in a repository that is made if need be. */
export function commitAll(folder: string): void {
  const env = { PATH: process.env.PATH, GIT_CONFIG_GLOBAL: devNull, GIT_CONFIG_NOSYSTEM: "1" };
  const author = ["-c", "user.name=test", "-c", "user.email=test@example.com"];
  for (const command of [["init"], ["add", "."], [...author, "commit", "--message=bases"]]) {
    execFileSync("git", command, { cwd: folder, env, stdio: "pipe" });
  }
}
