import { type CancellationToken, CancellationTokenSource } from "vscode";

export function tokenFor(signal: AbortSignal): CancellationToken {
  const source = new CancellationTokenSource();
  signal.addEventListener("abort", () => source.cancel());
  return source.token;
}
