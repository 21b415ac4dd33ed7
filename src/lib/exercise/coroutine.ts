/** A long computation that yields now and then, so that a page stays responsive while it runs. */
export type Coroutine<Result = void> = Generator<void, Result, void>;
