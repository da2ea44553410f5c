const LONGEST_DELAY_MS = 10 * 60_000;

interface Task {
  team: string;
  upload: number;
}

/** Decides whose work is next: the team whose last turn lies furthest back, and then the oldest upload. */
export class Turns {
  readonly #lastTurn = new Map<string, number>();
  #turns: number = 0;

  inOrder<T extends Task>(tasks: T[]): T[] {
    const lastTurn = ({ team }: Task): number => this.#lastTurn.get(team) ?? 0;
    return tasks.toSorted((a, b) => lastTurn(a) - lastTurn(b) || a.upload - b.upload);
  }

  served(team: string): void {
    this.#lastTurn.set(team, ++this.#turns);
  }
}

/** Work that failed is tried again, each time after twice the delay, while other work goes on. */
export class Delays<Key> {
  readonly #failed = new Map<Key, { failures: number; until: number }>();

  /** Gives how often it has failed. */
  add(key: Key): number {
    const failures = (this.#failed.get(key)?.failures ?? 0) + 1;
    this.#failed.set(key, {
      failures,
      until: Date.now() + Math.min(LONGEST_DELAY_MS, 500 * (1 << Math.min(failures, 20))),
    });
    return failures;
  }

  has(key: Key): boolean {
    return Date.now() < (this.#failed.get(key)?.until ?? 0);
  }
}
