/** What the draws say about one quantity. */
export interface Summary {
  mean: number;
  sd: number;
  /** Holds 95% of the draws. */
  interval: [number, number];
  /** How many independent draws they are worth. */
  ess: number;
  /** Near 1 when the chains agree; over 1.05 is poor. */
  rhat: number;
}
