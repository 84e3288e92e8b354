/** Page's test of the bank against phases that are pure chance. */

/** What each read must earn, in log evidence. */
const TOLL = 0.1;
const BANKRUPT = 14;
/** Debts that could hide a turn: more than one outlier costs, or a smaller one that stays unpaid. */
const SUSPECT = [
  { owed: 6, forUs: 250_000 },
  { owed: 3, forUs: 800_000 },
];

export class Debt {
  private owed = 0;

  /** `clearUs` is when nothing was last owed. */
  constructor(private clearUs: number) {}

  get isBankrupt(): boolean {
    return this.owed > BANKRUPT;
  }

  /** If this read deepens a bad patch, returns the time after which the count of turns is in doubt. */
  note(logEvidence: number, timeUs: number): number {
    this.owed = Math.max(0, this.owed + TOLL - logEvidence);
    if (this.owed === 0) this.clearUs = timeUs;
    const isBad =
      logEvidence < TOLL && SUSPECT.some(({ owed, forUs }) => this.owed > owed && timeUs - this.clearUs > forUs);
    return isBad || this.isBankrupt ? this.clearUs : Number.POSITIVE_INFINITY;
  }
}
