import { MAX_LINE_LENGTH } from '../limits';

export const LINE_END = /\r\n|\r|\n/;

/**
 * A stream's lines, a batch for each chunk. The very last is what follows the last line end, and so is mostly empty.
 * A line beyond the length limit keeps just enough to show that.
 */
export async function* lineBatches(chunks: AsyncIterable<string>): AsyncGenerator<string[]> {
  let rest = '';
  let afterReturn = false;
  for await (const chunk of chunks) {
    if (chunk === '') continue;
    const text = rest + (afterReturn && chunk.startsWith('\n') ? chunk.slice(1) : chunk);
    const lines = text.includes('\r') ? text.split(LINE_END) : text.split('\n');
    afterReturn = chunk.endsWith('\r');
    rest = (lines.pop() as string).slice(0, MAX_LINE_LENGTH + 1);
    yield lines;
  }
  yield [rest];
}
