/** An event with any number of listeners. */
export class Emitter<Value = void> {
  private readonly listeners = new Set<(value: Value) => void>();

  /** Returns a function that ends the listening. */
  on(listener: (value: Value) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  fire(value: Value): void {
    for (const listener of [...this.listeners]) {
      listener(value);
    }
  }
}
