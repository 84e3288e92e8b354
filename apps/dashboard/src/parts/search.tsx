import { Search } from 'lucide-preact';
import type { JSX } from 'preact';

export function TagSearch({ value, onChange }: { value: string; onChange: (text: string) => void }): JSX.Element {
  return (
    <label class="search">
      <Search size={16} />
      <input
        type="search"
        aria-label="Search tags"
        placeholder="Search by name or EPC"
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
