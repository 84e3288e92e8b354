/** Gives the tags that follow an EPC, and the EPC to go on from unless they were the last. */
type Pass = (after: string) => Promise<{ epcs: string[]; last: string | undefined }>;

/** Of a step's places, at least this share goes to passes, so that a busy site does not starve them. */
const PASS_SHARE = 0.2;

function takeFrom(waiting: Set<string>, count: number): string[] {
  const taken: string[] = [];
  for (const epc of waiting)
    if (taken.length < count) taken.push(epc);
    else break;
  for (const epc of taken) waiting.delete(epc);
  return taken;
}

/** The tags that wait for an update, each at most once. Those with news go before those of a pass over the site. */
export class TagQueue {
  private readonly withNews = new Set<string>();
  private readonly inPasses = new Set<string>();
  private readonly passes = new Map<string, { next: Pass; after: string }>();

  add(epcs: readonly string[]): void {
    for (const epc of epcs) this.withNews.add(epc);
  }

  /** A pass of that name that is under way starts again. */
  startPass(name: string, next: Pass): void {
    this.passes.set(name, { next, after: '' });
  }

  isInPass(name: string): boolean {
    return this.passes.has(name);
  }

  async take(count: number): Promise<string[]> {
    if (this.inPasses.size < count) await this.advancePasses();
    const news = takeFrom(this.withNews, count - Math.min(this.inPasses.size, Math.ceil(PASS_SHARE * count)));
    for (const epc of news) this.inPasses.delete(epc);
    return [...news, ...takeFrom(this.inPasses, count - news.length)];
  }

  private async advancePasses(): Promise<void> {
    for (const [name, pass] of [...this.passes]) {
      const { epcs, last } = await pass.next(pass.after);
      for (const epc of epcs) this.inPasses.add(epc);
      if (last !== undefined) pass.after = last;
      else if (this.passes.get(name) === pass) this.passes.delete(name);
    }
  }
}
