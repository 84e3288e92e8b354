import type { LayoutSettings, ReaderHealth } from '@tagrange/contract';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Card } from '../../../parts/card';
import { Field, Form, InConfig, RemoveButton, SavedField } from '../../../parts/fields';
import { Notice } from '../../../parts/notice';
import { Problems, ReaderPill } from '../../../parts/reader-state';
import { changeLayout, isInConfig, layout } from '../../../state/layout';
import { status } from '../../../state/news';
import { linkTo } from '../../../state/route';
import { countOf } from '../../../words';
import { MqttSettings } from './mqtt-settings';

function AddReader(): JSX.Element {
  const [address, setAddress] = useState('');
  const [name, setName] = useState('');
  const { readers } = layout().settings;
  let number = 1;
  while (readers.some((reader) => reader.name === `reader-${number}`)) number += 1;
  async function add(): Promise<void> {
    const chosen = name.trim() || `reader-${number}`;
    if (readers.some((reader) => reader.name === chosen && reader.llrp)) {
      throw new Error(`There is already a reader named ${chosen}. Give this one another name.`);
    }
    await changeLayout({ readers: [{ name: chosen, llrp: address.trim() }] });
    setAddress('');
    setName('');
  }
  return (
    <Form onSubmit={add}>
      <div class="pair">
        <Field label="Address" placeholder="192.168.1.50" value={address} onInput={setAddress} />
        <Field label="Name" placeholder={`reader-${number}`} isOptional value={name} onInput={setName} />
      </div>
      <button type="submit" class={readers.length === 0 ? 'primary' : undefined}>
        Connect
      </button>
    </Form>
  );
}

function Reader({ health, entry }: { health: ReaderHealth; entry?: LayoutSettings['readers'][number] }): JSX.Element {
  const { name, reason, readsPerS, antennas } = health;
  const heard = antennas.filter(({ state }) => state === 'up').length;
  return (
    <li>
      <div class="spaced wrap">
        <span class="grow">
          <strong>{name}</strong>
          {readsPerS > 0 && (
            <small class="muted">
              {countOf(Math.ceil(readsPerS), 'read')} a second from {countOf(heard, 'antenna')}
            </small>
          )}
        </span>
        <ReaderPill reader={health} />
        {entry &&
          (isInConfig('readers', name) ? (
            <InConfig />
          ) : (
            <RemoveButton what={name} onRemove={() => changeLayout({ readers: [{ name, remove: true }] })} />
          ))}
      </div>
      {reason && <small class="bad">{reason}</small>}
      {typeof entry?.llrp === 'string' && readsPerS === 0 && (
        <SavedField
          label={`Address of ${name}`}
          value={entry.llrp}
          isInConfig={isInConfig('readers', name, 'llrp')}
          onSave={(llrp) => changeLayout({ readers: [{ name, llrp: llrp || null }] })}
        />
      )}
    </li>
  );
}

export function ReaderStep(): JSX.Element {
  const { readers = [], reads = 0, rejected = 0, calibratedAntennas } = status.value ?? {};
  const entries = layout().settings.readers;
  return (
    <div class="columns top-aligned">
      <div class="stack">
        <Card
          title="Connect a reader"
          hint="Give the address of a reader that speaks LLRP, such as an Impinj Speedway. tagrange sets it up and starts it."
        >
          <AddReader />
          <small class="muted">
            No reader at hand? <code>tagrange demo</code> runs a simulated room.
          </small>
        </Card>
        <Problems />
        {reads === 0 && rejected > 0 && (
          <Notice tone="warn">
            Messages are arriving, but were rejected. <a href={linkTo('health')}>See why</a>
          </Notice>
        )}
        {readers.length > 0 && (
          <Card title="Readers">
            <ul class="rows">
              {readers.map((health) => (
                <Reader key={health.name} health={health} entry={entries.find(({ name }) => name === health.name)} />
              ))}
            </ul>
            {reads > 0 && calibratedAntennas === 0 && (
              <Notice tone="good">
                Reads are coming in. Go on to the floor plan, or <a href={linkTo('calibrate')}>calibrate the antenna</a>{' '}
                if distances are all that you need.
              </Notice>
            )}
          </Card>
        )}
      </div>
      <MqttSettings />
    </div>
  );
}
