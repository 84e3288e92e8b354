import type { Antenna, NearbyTag, TagSummary } from '@tagrange/contract';
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { withQuery } from '../state/route';
import { useLive } from '../state/use-live';
import { useStreamed } from '../state/use-streamed';
import { antennaName } from '../words';
import { TagSearch } from './search';
import { Who } from './who';

const SHOWN = 3;
/** The signal bar runs from barely heard to held against the antenna. */
const [FAINT_DBM, LOUD_DBM] = [-80, -25];

/** The loudest that each tag has been since this began, so that there is time to walk back to the screen. */
function useLoudest(antenna: Antenna | undefined, isOn: boolean): [NearbyTag[], () => void] {
  const data = useStreamed<NearbyTag[]>('nearby', isOn ? { ...antenna } : null);
  const [loudest, setLoudest] = useState<NearbyTag[]>([]);
  useEffect(() => {
    setLoudest((last) =>
      [...last, ...(data ?? [])]
        .sort((a, b) => b.rssiDbm - a.rssiDbm)
        .filter((tag, rank, all) => all.findIndex(({ epc }) => epc === tag.epc) === rank)
        .slice(0, SHOWN),
    );
  }, [data]);
  return [loudest, () => setLoudest([])];
}

function Strength({ tag }: { tag: NearbyTag }): JSX.Element {
  return (
    <span class="strength">
      <meter min={FAINT_DBM} max={LOUD_DBM} value={tag.rssiDbm} aria-label={`${Math.round(tag.rssiDbm)} dBm`} />
      <small class="muted">{antennaName(tag)}</small>
    </span>
  );
}

/** Picks a tag by holding it to an antenna, or else by its name or EPC. */
export function HeldTag({ antenna, onPick }: { antenna?: Antenna; onPick: (epc: string) => void }): JSX.Element {
  const [search, setSearch] = useState('');
  const wanted = search.trim();
  const [loudest, forget] = useLoudest(antenna, !wanted);
  const found = useLive<TagSummary[]>(wanted ? withQuery('find', { search: wanted, limit: SHOWN }) : null).data;
  const tags = (wanted ? found : loudest) ?? [];
  return (
    <div class="held">
      <p class="muted">
        Hold the tag close to {antenna ? 'the' : 'any'} antenna for a moment, and it rises to the top.{' '}
        {!wanted && loudest.length > 0 && (
          <button type="button" class="link" onClick={forget}>
            Listen again
          </button>
        )}
      </p>
      <ul class="choices" aria-label="Tags to pick from">
        {tags.map((tag) => (
          <li key={tag.epc}>
            <button type="button" onClick={() => onPick(tag.epc)}>
              <Who epc={tag.epc} />
              {'rssiDbm' in tag && <Strength tag={tag} />}
            </button>
          </li>
        ))}
        {tags.length === 0 && <li class="muted">{wanted ? 'No tag matches.' : 'Listening for a tag…'}</li>}
      </ul>
      <TagSearch value={search} onChange={setSearch} placeholder="Or search by name or EPC" />
    </div>
  );
}

/** The tag that was picked, with a way back. */
export function PickedTag({ epc, onChange }: { epc: string; onChange: () => void }): JSX.Element {
  return (
    <div class="spaced picked">
      <Who epc={epc} />
      <button type="button" class="small" onClick={onChange}>
        Change
      </button>
    </div>
  );
}
