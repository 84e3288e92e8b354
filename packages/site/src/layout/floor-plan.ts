import { readFile, stat } from 'node:fs/promises';
import { NotFoundError, UserError } from '@tagrange/contract';
import { SetInConfigError } from '@tagrange/settings';
import type { Context } from '../context';

const MAX_FILE_BYTES = 20 * 2 ** 20;
const KINDS = 'a PNG, JPEG, WebP, GIF or SVG picture';

export interface Picture {
  type: string;
  bytes: Buffer;
}

/** How each kind of file begins. What a name or a header claims is never trusted. */
const SIGNATURES: [type: string, start: RegExp][] = [
  ['image/png', /^\x89PNG\r\n/],
  ['image/jpeg', /^\xFF\xD8\xFF/],
  ['image/gif', /^GIF8[79]a/],
  ['image/webp', /^RIFF.{4}WEBP/s],
];

/** The first element, after any declaration, comments and document type. */
function isSvg(start: string): boolean {
  return /^(\w+:)?svg$/.test(/<([\w:]+)[\s>/]/.exec(start.replace(/<!--.*?(-->|$)/gs, ''))?.[1] ?? '');
}

function typeOf(bytes: Buffer): string | undefined {
  const start = bytes.toString('latin1', 0, 16_384);
  const type = SIGNATURES.find(([, signature]) => signature.test(start))?.[0];
  // Without its zero bytes, UTF-16 reads as ASCII.
  return type ?? (isSvg(start.replaceAll('\0', '')) ? 'image/svg+xml' : undefined);
}

async function readPicture(path: string): Promise<Buffer | undefined> {
  const file = await stat(path).catch(() => undefined);
  return file?.isFile() && file.size <= MAX_FILE_BYTES ? readFile(path) : undefined;
}

/** The picture that the config file names, or else the uploaded one. Throws NotFoundError. */
export async function floorPlan({ store, settings }: Context): Promise<Picture> {
  const path = settings.room.floorPlan;
  const bytes = path === undefined ? (await store.layout.get('floor-plan'))?.content : await readPicture(path);
  const type = bytes && typeOf(bytes);
  if (bytes && type) return { type, bytes };
  if (path === undefined) throw new NotFoundError('There is no floor plan. Upload one, or set room.floorPlan.');
  throw new NotFoundError(`Set room.floorPlan to ${KINDS} of at most ${MAX_FILE_BYTES / 2 ** 20} MB.`);
}

/** Null removes it. */
export async function setFloorPlan({ store, settings, live }: Context, bytes: Buffer | null): Promise<void> {
  if (settings.room.floorPlan !== undefined) throw new SetInConfigError('room.floorPlan');
  if (bytes && !typeOf(bytes)) {
    const advice = bytes.toString('latin1', 0, 4) === '%PDF' ? ' Export the page of the PDF as a PNG.' : '';
    throw new UserError(`A floor plan must be ${KINDS}.${advice}`);
  }
  await (bytes ? store.layout.set('floor-plan', bytes) : store.layout.remove('floor-plan'));
  await live.refresh();
}
