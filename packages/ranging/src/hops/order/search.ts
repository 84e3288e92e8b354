/** Local search for the order with the highest score, where each channel's score depends on the two before it. */
import { best } from '../../statistics';
import type { Order } from './chain';

/** The score of every channel after every two. The number `count` stands for "before the first". */
export class Scores {
  private readonly table: Float32Array;

  constructor(
    readonly count: number,
    scoreOf: (a: number, b: number, c: number) => number,
  ) {
    this.table = new Float32Array((count + 1) ** 2 * count);
    let at = 0;
    for (let a = 0; a <= count; a++) {
      for (let b = 0; b <= count; b++) for (let c = 0; c < count; c++) this.table[at++] = scoreOf(a, b, c);
    }
  }

  after(a: number, b: number, c: number): number {
    return this.table[(a * (this.count + 1) + b) * this.count + c];
  }

  of(order: Order): number {
    let total = 0;
    let a = this.count;
    let b = this.count;
    for (let i = 0; i < order.length; i++) {
      total += this.after(a, b, order[i]);
      a = b;
      b = order[i];
    }
    return total;
  }
}

/** The best of the orders that always go on to the likeliest channel, from each first channel. */
export function greedyOrder(scores: Scores): Order {
  const channels = Array.from({ length: scores.count }, (_, channel) => channel);
  const orders = channels.map((first) => {
    const order = [first];
    for (const left = channels.toSpliced(first, 1); left.length > 0; ) {
      const [a, b] = [order.at(-2) ?? scores.count, order[order.length - 1]];
      let top = 0;
      for (let i = 1; i < left.length; i++) if (scores.after(a, b, left[i]) > scores.after(a, b, left[top])) top = i;
      order.push(...left.splice(top, 1));
    }
    return order;
  });
  return best(orders, (order) => scores.of(order));
}

/** An order cut into stretches and put together again, as pairs of places: each runs from its first to its second, maybe backwards. */
type Stretches = readonly number[];

/** Each order that one move reaches: two stretches change places, if they touch or are equally long, or one is reversed. */
function eachMove(count: number, visit: (stretches: Stretches) => void): void {
  for (let from = 0; from < count; from++) {
    for (let to = from + 1; to <= count; to++) {
      for (let end = to + 1; end <= count; end++) {
        const other = end - (to - from);
        visit([0, from, to, end, from, to, end, count]);
        if (other > to) visit([0, from, other, end, to, other, from, to, end, count]);
      }
      // The whole order in reverse is no rival: the sign of the slope decides between the two.
      if (to - from >= 3 && to - from < count) visit([0, from, to, from, to, count]);
    }
  }
}

/** A move changes scores only where stretches meet, so the rest comes from running sums. */
function moveScorer(scores: Scores, order: Order): (stretches: Stretches) => number {
  const [forwards, backwards] = [new Float64Array(order.length + 1), new Float64Array(order.length + 1)];
  for (let i = 2; i < order.length; i++) {
    forwards[i + 1] = forwards[i] + scores.after(order[i - 2], order[i - 1], order[i]);
    backwards[i + 1] = backwards[i] + scores.after(order[i], order[i - 1], order[i - 2]);
  }
  return (stretches) => {
    let total = 0;
    let a = scores.count;
    let b = scores.count;
    for (let k = 0; k < stretches.length; k += 2) {
      const from = stretches[k];
      const to = stretches[k + 1];
      if (from === to) continue;
      const step = to > from ? 1 : -1;
      const first = to > from ? from : from - 1;
      const last = to > from ? to - 1 : to;
      total += scores.after(a, b, order[first]);
      if (first !== last) {
        total += scores.after(b, order[first], order[first + step]);
        total += to > from ? forwards[to] - forwards[from + 2] : backwards[from] - backwards[to + 2];
      }
      a = first === last ? b : order[last - step];
      b = order[last];
    }
    return total;
  };
}

function moved(order: Order, stretches: Stretches): Order {
  return stretches.flatMap((from, k) => {
    if (k % 2 === 1) return [];
    const to = stretches[k + 1];
    return to > from ? order.slice(from, to) : order.slice(to, from).reverse();
  });
}

/** Climbs until no move helps. `margin` is how much worse the best neighbour then is. */
export function climb(scores: Scores, start: Order): { order: Order; margin: number } {
  let order = start;
  let scoreOf = moveScorer(scores, order);
  let top = scores.of(order);
  for (;;) {
    const before = top;
    let runnerUp = Number.NEGATIVE_INFINITY;
    eachMove(order.length, (stretches) => {
      const score = scoreOf(stretches);
      if (score > top + 1e-3) {
        top = score;
        order = moved(order, stretches);
        scoreOf = moveScorer(scores, order);
      } else if (score > runnerUp) runnerUp = score;
    });
    if (top === before) return { order, margin: top - runnerUp };
  }
}
