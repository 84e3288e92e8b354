/** Gives the tags that follow an EPC, and the EPC to go on from unless they were the last. */
type Pass = (after: string) => Promise<{ epcs: string[]; last: string | undefined }>;

/** Each sort of tag that waits gets at least this share of a step, so that a busy site starves none. */
const LEAST_SHARE = 0.2;

function firstOf(waiting: Set<string>, count: number): string[] {
  const taken: string[] = [];
  for (const epc of waiting)
    if (taken.length < count) taken.push(epc);
    else break;
  return taken;
}

/** The tags that wait for an update, each at most once. Moving tags go first, and those of a pass over the site last. */
export class TagQueue {
  private readonly moving = new Set<string>();
  private readonly withNews = new Set<string>();
  private readonly inPasses = new Set<string>();
  private readonly passes = new Map<string, { next: Pass; after: string }>();

  add(epcs: readonly string[]): void {
    for (const epc of epcs) this.withNews.add(epc);
  }

  addMoving(epcs: readonly string[]): void {
    for (const epc of epcs) this.moving.add(epc);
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
    const lines = [this.moving, this.withNews, this.inPasses];
    const taken = new Set<string>();
    for (const most of [Math.floor(LEAST_SHARE * count), count]) {
      for (const line of lines)
        for (const epc of firstOf(line, Math.min(most, count - taken.size))) {
          taken.add(epc);
          for (const each of lines) each.delete(epc);
        }
    }
    return [...taken];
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
