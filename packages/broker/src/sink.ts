export interface Message {
  topic: string;
  /** An oversized payload is cut, but is still longer than the limit. */
  payload: Buffer;
  /** Lets the sender forget the message. */
  acknowledge(): void;
}

/** Where incoming messages go. It must acknowledge them in the order taken. */
export interface Sink {
  /** The topic filters that it wants. */
  filters: string[];
  take(message: Message): void;
  /** Undefined while there is room. Otherwise senders should wait for the promise. */
  room(): Promise<void> | undefined;
  /** Far past full and unable to store: a sender that reconnects to try again must be turned away. */
  isJammed(): boolean;
}
