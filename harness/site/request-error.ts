/** A refusal whose message is meant for the visitor. No other error's text reaches them. */
export class RequestError extends Error {
  readonly status: number;
  /** When to try again, as `Date.now` counts. */
  readonly retryAt: number | undefined;

  constructor(status: number, message: string, retryAt?: number) {
    super(message);
    this.status = status;
    this.retryAt = retryAt;
  }
}
