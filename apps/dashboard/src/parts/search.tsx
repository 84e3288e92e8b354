import { Search } from 'lucide-preact';
import type { JSX } from 'preact';

interface Props {
  value: string;
  placeholder?: string;
  onChange: (text: string) => void;
}

export function TagSearch({ value, placeholder = 'Search by name, EPC, kind or zone', onChange }: Props): JSX.Element {
  return (
    <label class="search">
      <Search size={16} />
      <input
        type="search"
        aria-label="Search tags"
        placeholder={placeholder}
        maxLength={200}
        autocomplete="off"
        spellcheck={false}
        value={value}
        onInput={(event) => onChange(event.currentTarget.value)}
        onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
      />
    </label>
  );
}
