import { type CancellationToken, CancellationTokenSource, type Disposable } from "vscode";

/** A series of requests in which each cancels the one before, so that no late reply wins. */
export class Latest implements Disposable {
  private source: CancellationTokenSource | undefined;

  /** Calls neither callback if the request has been cancelled by the time it ends. */
  async run<Result>(
    request: (token: CancellationToken) => Promise<Result>,
    succeed: (result: Result) => void,
    fail: (error: unknown) => void,
  ): Promise<void> {
    this.cancel();
    this.source = new CancellationTokenSource();
    const { token } = this.source;
    try {
      const result = await request(token);
      if (!token.isCancellationRequested) {
        succeed(result);
      }
    } catch (error) {
      if (!token.isCancellationRequested) {
        fail(error);
      }
    }
  }

  cancel(): void {
    this.source?.cancel();
    this.source?.dispose();
    this.source = undefined;
  }

  dispose(): void {
    this.cancel();
  }
}
