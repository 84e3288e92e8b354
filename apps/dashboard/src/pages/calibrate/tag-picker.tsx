import type { Antenna, Estimate } from '@tagrange/contract';
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { HeldTag } from '../../parts/held-tag';
import { layout } from '../../state/layout';
import { news } from '../../state/news';
import { withQuery } from '../../state/route';
import { useLive } from '../../state/use-live';

const MAX_OPTIONS = 200;

interface Props {
  antenna: Antenna;
  epc: string;
  onChange: (epc: string) => void;
}

export function TagPicker({ antenna, epc, onChange }: Props): JSX.Element {
  const [isHolding, setIsHolding] = useState(false);
  const { data } = useLive<Estimate[]>(withQuery('tags', { ...antenna, limit: MAX_OPTIONS }), [
    news.tags.value,
    news.sightings.value,
  ]);
  const names = layout().names;
  const heard = data?.filter(({ stale }) => !stale).map((estimate) => estimate.epc) ?? [];
  const earlier = data?.filter(({ stale }) => stale).map((estimate) => estimate.epc) ?? [];
  const only = heard.length === 1 ? heard[0] : undefined;
  useEffect(() => {
    if (only && !epc) onChange(only);
  }, [only]);

  const option = (value: string): JSX.Element => (
    <option key={value} value={value}>
      {names.get(value) ?? value}
    </option>
  );
  return (
    <>
      <label class="field">
        Tag
        <select required value={epc} onChange={(event) => onChange(event.currentTarget.value)}>
          <option value="" disabled>
            Choose a tag
          </option>
          {epc && !heard.includes(epc) && !earlier.includes(epc) && option(epc)}
          {heard.length > 0 && <optgroup label="Heard now">{heard.map(option)}</optgroup>}
          {earlier.length > 0 && <optgroup label="Heard earlier">{earlier.map(option)}</optgroup>}
        </select>
      </label>
      {isHolding && (
        <HeldTag
          antenna={antenna}
          onPick={(picked) => {
            setIsHolding(false);
            onChange(picked);
          }}
        />
      )}
      {heard.length + earlier.length > 1 && !isHolding && (
        <button type="button" class="link" onClick={() => setIsHolding(true)}>
          Pick it by holding it to the antenna, or search
        </button>
      )}
      {data && heard.length === 0 && <p class="muted">This antenna hears no tag now. Put one in front of it.</p>}
    </>
  );
}
