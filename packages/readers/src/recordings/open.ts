import { openTextFile } from '../text/file';
import { jsonRecording, looksLikeJson } from './json-recording';
import type { Recording, RecordingOptions } from './recording';
import { tableRecording } from './table-recording';

/**
 * Opens a file of reads in any known format. Throws a UserError if it is unreadable, empty or ambiguous.
 *
 *     const recording = await openRecording('monday.csv', { reader: 'dock' });
 *     for await (const { reads, rejected } of recording.batches()) console.log(reads.length, rejected.length);
 */
export async function openRecording(path: string, options: RecordingOptions = {}): Promise<Recording> {
  const file = await openTextFile(path, options.encoding);
  return looksLikeJson(file.head) ? jsonRecording(file, options) : tableRecording(file, options);
}
