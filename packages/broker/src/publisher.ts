/** Publishes at QoS 1, and keeps `tagrange/status` true. No method throws because the broker is away. */
export interface Publisher {
  /** Sets a retained topic, or clears it with null. Of the values that still wait for a topic, the newest is sent. */
  retain(topic: string, payload: string | null): void;
  /** Sends an event, which is not retained. */
  send(topic: string, payload: string): void;
  /** Resolves when the broker has acknowledged all that waited, or at once while it is away. Paces a long run. */
  flush(): Promise<void>;
  /**
   * Calls `restore` now if connected, and after each later connection. A restarted broker may have forgotten
   * every retained topic, so `restore` should publish the current state again.
   */
  onConnect(restore: () => void): void;
  isConnected(): boolean;
  stop(): Promise<void>;
}
