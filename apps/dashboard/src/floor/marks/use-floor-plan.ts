import { signal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import { request } from '../../state/client';
import { layout } from '../../state/layout';
import type { Picture } from './ground';

interface PlanImage {
  url: string;
  /** Its width over its height. */
  aspect: number;
}

const loaded = signal<{ version: string; image?: PlanImage; hasFailed?: boolean } | undefined>(undefined);

/** As a data URL in an image element, an SVG cannot run scripts. */
export async function loadPicture(bytes: Blob): Promise<PlanImage> {
  const reader = new FileReader();
  reader.readAsDataURL(bytes);
  await new Promise((resolve) => reader.addEventListener('loadend', resolve));
  const image = Object.assign(new Image(), { src: String(reader.result) });
  await image.decode().catch(() => {
    throw new Error('This file is not a picture that the browser can show. Save the plan as a PNG, JPEG or SVG.');
  });
  return { url: image.src, aspect: image.naturalWidth / image.naturalHeight || 1 };
}

/** An image element cannot send the token, so the picture is fetched. */
async function load(version: string): Promise<void> {
  loaded.value = { version };
  const image = await request('floor-plan')
    .then(async (response) => loadPicture(await response.blob()))
    .catch(() => undefined);
  if (loaded.value?.version === version) loaded.value = { version, image, hasFailed: !image };
}

/** The site's floor plan, which is fetched once for all maps. It is a `picture` once it has a place on the floor. */
export function useFloorPlan(): { image?: PlanImage; picture?: Picture; hasFailed: boolean } {
  const { floorPlan, settings } = layout();
  const version = floorPlan?.version;
  useEffect(() => {
    if (version && (loaded.value?.version !== version || loaded.value.hasFailed)) void load(version);
  }, [version]);
  const { image, hasFailed = false } = loaded.value && loaded.value.version === version ? loaded.value : {};
  const cornersM = settings.room.floorPlanBoundsM ?? settings.room.boundsM;
  return { image, picture: image && cornersM && { url: image.url, cornersM }, hasFailed };
}
