/// <reference lib="esnext.disposable" preserve="true" />

/**
 * Lets `using` call `dispose`. Defining the symbol is a side effect, which would keep a bundler from dropping any class
 * that did so itself.
 */
export abstract class Disposable {
  abstract dispose(): void;
  declare [Symbol.dispose]: () => void;
}

// Where the engine has no `using` of its own, compilers look for the registered symbol.
Object.defineProperty(Disposable.prototype, Symbol.dispose ?? Symbol.for("Symbol.dispose"), {
  value(this: Disposable): void {
    this.dispose();
  },
});
