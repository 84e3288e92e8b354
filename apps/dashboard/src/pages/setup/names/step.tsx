import type { NamesImport, TagSummary } from '@tagrange/contract';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Card } from '../../../parts/card';
import { Field, FileButton, Form, InConfig } from '../../../parts/fields';
import { HeldTag, PickedTag } from '../../../parts/held-tag';
import { Notice, Problem } from '../../../parts/notice';
import { change } from '../../../state/client';
import { changeLayout, isInConfig, layout } from '../../../state/layout';
import { linkTo } from '../../../state/route';
import { useAction } from '../../../state/use-action';
import { countOf, tagLabel } from '../../../words';
import { Kinds } from './kinds';

const MAX_REJECTS_SHOWN = 5;

function NameOne(): JSX.Element {
  const [epc, setEpc] = useState<string>();
  const [name, setName] = useState('');
  const [last, setLast] = useState<Pick<TagSummary, 'epc' | 'ignored'>>();
  const ignoring = useAction();
  function pick(picked: string): void {
    setEpc(picked);
    setName(layout().names.get(picked) ?? '');
  }
  async function save(ignored: boolean): Promise<void> {
    await changeLayout(ignored ? { ignoredTags: [{ epc }] } : { tags: [{ epc, name: name.trim() }] });
    setLast({ epc: String(epc), ignored });
    setEpc(undefined);
  }
  return (
    <Card title="Name a tag" hint="A name works wherever an EPC does, in these pages and in the command.">
      {last && !epc && (
        <Notice tone="good">
          {last.ignored ? 'Ignoring' : 'Named'}{' '}
          <a href={linkTo(last.ignored ? 'tag' : 'map', { epc: last.epc })}>{tagLabel(last)}</a>.
        </Notice>
      )}
      {epc === undefined ? (
        <HeldTag onPick={pick} />
      ) : (
        <Form onSubmit={() => save(false)}>
          <PickedTag epc={epc} onChange={() => setEpc(undefined)} />
          {isInConfig('tags', epc) ? (
            <InConfig />
          ) : (
            <>
              <Field label="Name" placeholder="Such as “Toolbox”" takesFocus value={name} onInput={setName} />
              <div class="actions">
                <button type="submit" class="primary">
                  Save the name
                </button>
                <button type="button" onClick={() => ignoring.run(() => save(true))}>
                  Ignore this tag
                </button>
              </div>
            </>
          )}
          <Problem text={ignoring.problem} />
        </Form>
      )}
    </Card>
  );
}

function NameMany(): JSX.Element {
  const [result, setResult] = useState<NamesImport>();
  const action = useAction();
  function send(file: File): void {
    setResult(undefined);
    action.run(async () => setResult(await change<NamesImport>('POST', 'layout/names', file)));
  }
  return (
    <Card
      title="Name many at once"
      hint={
        <>
          From a CSV file with the columns <code>epc</code> and <code>name</code>.
        </>
      }
    >
      <div class="actions">
        <FileButton accept=".csv,.tsv,.txt,text/csv" onFile={send}>
          Import names
        </FileButton>
        <span class="muted">{countOf(layout().names.size, 'tag')} named so far</span>
      </div>
      <Problem text={action.problem} />
      {result && (
        <Notice tone={result.rejected.length > 0 ? 'warn' : 'good'}>
          <p>
            Named {countOf(result.named, 'tag')}
            {result.rejected.length > 0 && `, and skipped ${countOf(result.rejected.length, 'line')}`}.
          </p>
          {result.rejected.slice(0, MAX_REJECTS_SHOWN).map(({ line, reason }) => (
            <p key={line}>
              Line {line}: {reason}
            </p>
          ))}
        </Notice>
      )}
    </Card>
  );
}

export function NamesStep(): JSX.Element {
  return (
    <div class="columns top-aligned">
      <NameOne />
      <div class="stack">
        <NameMany />
        <Kinds />
      </div>
    </div>
  );
}
