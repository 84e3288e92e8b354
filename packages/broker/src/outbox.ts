export interface Outgoing {
  topic: string;
  payload: string;
  retain: boolean;
}

/** Messages that the broker has not acknowledged, oldest first, with one for each retained topic. */
export class Outbox {
  #waiting = new Map<string | symbol, Outgoing>();
  readonly #inFlight = new Set<Outgoing>();

  constructor(private readonly capacity: number) {}

  get inFlight(): number {
    return this.#inFlight.size;
  }

  get isEmpty(): boolean {
    return this.#waiting.size + this.#inFlight.size === 0;
  }

  /** False if there is no room. */
  add(message: Outgoing): boolean {
    const key = message.retain ? message.topic : Symbol();
    if (this.#waiting.size >= this.capacity && !this.#waiting.has(key)) return false;
    this.#waiting.set(key, message);
    return true;
  }

  /** The oldest waiting messages, which are in flight from now on. */
  take(count: number): Outgoing[] {
    const taken: Outgoing[] = [];
    for (const [key, message] of this.#waiting) {
      if (taken.length >= count) break;
      this.#waiting.delete(key);
      this.#inFlight.add(message);
      taken.push(message);
    }
    return taken;
  }

  settle(message: Outgoing): void {
    this.#inFlight.delete(message);
  }

  /** After a lost connection: what was in flight waits again, unless a newer value does. */
  recall(): void {
    const recalled = [...this.#inFlight].map(
      (message) => [message.retain ? message.topic : Symbol(), message] as const,
    );
    this.#waiting = new Map([...recalled, ...this.#waiting]);
    this.#inFlight.clear();
  }
}
