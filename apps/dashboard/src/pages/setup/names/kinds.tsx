import { parseEpc, type TagCounts } from '@tagrange/contract';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Card } from '../../../parts/card';
import { Field, Form, InConfig, RemoveButton } from '../../../parts/fields';
import { changeLayout, isInConfig, layout } from '../../../state/layout';
import { news } from '../../../state/news';
import { linkTo } from '../../../state/route';
import { useLive } from '../../../state/use-live';
import { countOf } from '../../../words';

function prefixesOf(name: string): string[] {
  return (layout().settings.kinds.find((kind) => kind.name === name)?.epcPrefixes as string[] | undefined) ?? [];
}

export function Kinds(): JSX.Element {
  const counts = useLive<TagCounts>('find/counts', [news.tags.value, news.layout.value]).data;
  const [name, setName] = useState('');
  const [prefix, setPrefix] = useState('');
  async function add(): Promise<void> {
    const epcPrefixes = [...new Set([...prefixesOf(name.trim()), ...prefix.split(',').map(parseEpc)])];
    await changeLayout({ kinds: [{ name: name.trim(), epcPrefixes }] });
    setName('');
    setPrefix('');
  }
  return (
    <Card
      title="Kinds"
      hint="Tags on the same sort of thing behave alike, so measuring one teaches them all. Tags with one GS1 product code are a kind already."
    >
      <ul class="rows">
        {layout().settings.kinds.map((kind) => (
          <li key={kind.name}>
            <div class="spaced wrap">
              <span class="grow">
                <strong>{kind.name}</strong>
                <small class="muted">
                  {prefixesOf(kind.name)
                    .map((each) => `${each}…`)
                    .join(', ')}
                </small>
              </span>
              <a href={linkTo('tags', { search: kind.name })}>
                {countOf(counts?.kinds.find((each) => each.name === kind.name)?.tags ?? 0, 'tag')}
              </a>
              {isInConfig('kinds', kind.name) ? (
                <InConfig />
              ) : (
                <RemoveButton
                  what={kind.name}
                  onRemove={() => changeLayout({ kinds: [{ name: kind.name, remove: true }] })}
                />
              )}
            </div>
          </li>
        ))}
      </ul>
      <Form onSubmit={add}>
        <div class="pair">
          <Field label="Kind" placeholder="Water bottle" value={name} onInput={setName} />
          <Field label="Its EPCs start with" placeholder="3034F0A1" value={prefix} onInput={setPrefix} />
        </div>
        <button type="submit">Add the kind</button>
      </Form>
    </Card>
  );
}
