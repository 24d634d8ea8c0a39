/** An iterable that starts afresh each time. V8 makes one of these much faster than an object with a symbol for a key. */
export class Repeatable<Value> implements Iterable<Value> {
  readonly #start: () => Iterable<Value>;

  constructor(start: () => Iterable<Value>) {
    this.#start = start;
  }

  [Symbol.iterator](): Iterator<Value> {
    return this.#start()[Symbol.iterator]();
  }
}
