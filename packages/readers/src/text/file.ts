import { createReadStream } from 'node:fs';
import { open, readFile, stat } from 'node:fs/promises';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { messageOf, type Progress, UserError } from '@tagrange/contract';
import { type ChunkDecoder, chunkDecoder, encodingShownBy } from './encoding';

/** A text file that can be read more than once. */
export interface TextFile {
  path: string;
  /** Its beginning: enough to tell its layout. */
  head: string;
  chunks(onProgress?: Progress): AsyncGenerator<string>;
}

const CHUNK_BYTES = 256 * 1024;
const HEAD_LENGTH = 128 * 1024;

const FAULTS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder. Name the files in it',
  EACCES: 'permission is denied',
  Z_BUF_ERROR: 'the compressed file is cut off',
};

function unreadable(path: string, error: unknown): UserError {
  if (error instanceof UserError) return error;
  const fault = FAULTS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
  return new UserError(`Cannot read ${path}: ${fault}.`);
}

interface Source {
  bytes: number;
  magic: Buffer;
  stream(): Readable;
}

async function openSource(path: string): Promise<Source> {
  const facts = await stat(path);
  if (!facts.isFile()) {
    // A pipe gives its bytes only once, so they are held.
    const all = await readFile(path);
    const chunks = Array.from({ length: Math.ceil(all.length / CHUNK_BYTES) }, (_, index) =>
      all.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES),
    );
    return { bytes: all.length, magic: all, stream: () => Readable.from(chunks) };
  }
  const handle = await open(path);
  const { buffer } = await handle.read(Buffer.alloc(2)).finally(() => handle.close());
  // Every pass stops at the same byte, even in a log that is still growing.
  const range = { end: Math.max(0, facts.size - 1), highWaterMark: CHUNK_BYTES };
  return { bytes: facts.size, magic: buffer, stream: () => createReadStream(path, range) };
}

async function* bytesOf(source: Source, onProgress?: Progress): AsyncGenerator<Buffer> {
  async function* counted(): AsyncGenerator<Buffer> {
    let done = 0;
    for await (const chunk of source.stream()) {
      yield chunk;
      done += chunk.length;
      onProgress?.(done, source.bytes);
    }
  }
  const isGzip = source.magic[0] === 0x1f && source.magic[1] === 0x8b;
  // The pipeline's errors reach the reader of its last stream.
  yield* isGzip ? pipeline(counted, createGunzip({ chunkSize: CHUNK_BYTES }), () => undefined) : counted();
}

function refuseBinary(path: string, head: string): void {
  if (head.startsWith('PK\x03\x04') || head.startsWith('\uFFFD\uFFFD\x11')) {
    throw new UserError(`${path} is a workbook or a zip archive. Save it as CSV, or unpack it.`);
  }
  const start = head.slice(0, 1000).replace(/\0+$/, '');
  const controls = start.replace(/[\P{Cc}\t\r\n]/gu, '').length;
  if (controls > start.length / 20) throw new UserError(`${path} is not a text file. Give CSV or JSON.`);
}

/** Opens a file, plain or gzipped. A byte-order mark overrules `encoding`, and the default is UTF-8. */
export async function openTextFile(path: string, encoding = 'utf-8'): Promise<TextFile> {
  const source = await openSource(path).catch((error) => Promise.reject(unreadable(path, error)));
  async function* chunks(onProgress?: Progress): AsyncGenerator<string> {
    let decode: ChunkDecoder | undefined;
    try {
      for await (const bytes of bytesOf(source, onProgress)) {
        decode ??= chunkDecoder(encodingShownBy(bytes) ?? encoding);
        yield decode(bytes);
      }
    } catch (error) {
      throw unreadable(path, error);
    }
    if (decode) yield decode();
  }
  let head = '';
  for await (const chunk of chunks()) {
    head += chunk;
    if (head.length >= HEAD_LENGTH) break;
  }
  if (!/[^\s\0]/.test(head)) throw new UserError(`${path} is empty.`);
  refuseBinary(path, head);
  return { path, head, chunks };
}
