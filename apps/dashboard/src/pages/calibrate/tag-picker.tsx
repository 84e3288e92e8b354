import type { Antenna, Estimate } from '@tagrange/contract';
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { TagSearch } from '../../parts/search';
import { useNames } from '../../state/layout';
import { withQuery } from '../../state/route';
import { useLive } from '../../state/use-live';

const MAX_OPTIONS = 200;
const SEARCH_FROM = 15;

interface Props {
  antenna: Antenna;
  epc: string;
  onChange: (epc: string) => void;
}

export function TagPicker({ antenna, epc, onChange }: Props): JSX.Element {
  const [search, setSearch] = useState('');
  const { data, total = 0 } = useLive<Estimate[]>(
    withQuery('tags', { ...antenna, search: search.trim(), limit: MAX_OPTIONS }),
  );
  const names = useNames();
  const heard = data?.filter(({ stale }) => !stale).map((estimate) => estimate.epc) ?? [];
  const earlier = data?.filter(({ stale }) => stale).map((estimate) => estimate.epc) ?? [];
  const only = heard.length === 1 ? heard[0] : undefined;
  useEffect(() => {
    if (only && (!epc || search)) onChange(only);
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
      {(search || total > SEARCH_FROM) && <TagSearch value={search} onChange={setSearch} />}
      {data && heard.length === 0 && (
        <p class="muted">
          {search ? 'No tag in range matches.' : 'This antenna hears no tag now. Put one in front of it.'}
        </p>
      )}
    </>
  );
}
