import { writeFile } from 'node:fs/promises';
import { messageOf, UserError } from '@tagrange/contract';

export async function save(path: string, text: string): Promise<void> {
  await writeFile(path, text).catch((error: unknown) => {
    throw new UserError(`Cannot write ${path}: ${messageOf(error)}`);
  });
}
