import type { Position, TagSummary } from '@tagrange/contract';
import type { JSX } from 'preact';
import { layout } from '../state/layout';
import { inUnitText } from '../state/units';
import { antennaName, zoneText } from '../words';
import { LastSeen, placeText } from './sighting';

/** Where one tag is, in words. */
export function Whereabouts({ tag, position }: { tag: TagSummary; position: Position | undefined }): JSX.Element {
  const [place, doubt] = placeText(tag);
  const { antennas, settings } = layout();
  const dissenters = position?.antennas.filter(({ disagrees }) => disagrees).map(antennaName) ?? [];
  return (
    <>
      <dl class="settings">
        {settings.zones.length > 0 && (
          <>
            <dt>Zone</dt>
            <dd>
              <strong>{zoneText(tag)}</strong>
            </dd>
          </>
        )}
        <dt>Place</dt>
        <dd>
          {place || 'Not known'} <span class="muted">{doubt}</span>{' '}
          {tag.moving && <span class="pill warn">Moving</span>}
        </dd>
        <dt>Heard</dt>
        <dd>
          <LastSeen tag={tag} />
        </dd>
        {tag.kind && (
          <>
            <dt>Kind</dt>
            <dd>{tag.kind}</dd>
          </>
        )}
      </dl>
      {position?.reason && antennas.some(({ placeM }) => placeM) && (
        <small class="muted">{inUnitText(position.reason)}</small>
      )}
      {dissenters.length > 0 && (
        <small class="muted">{dissenters.join(', ')} disagrees with the other antennas, and had little say.</small>
      )}
    </>
  );
}
