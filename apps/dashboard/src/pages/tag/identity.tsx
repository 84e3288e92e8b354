import type { TagSummary } from '@tagrange/contract';
import type { JSX } from 'preact';
import { Card } from '../../parts/card';
import { InConfig, SavedField } from '../../parts/fields';
import { Problem } from '../../parts/notice';
import { canEdit, changeLayout, isInConfig, layout } from '../../state/layout';
import { useAction } from '../../state/use-action';

function Editing({ epc }: { epc: string }): JSX.Element {
  const { names, settings } = layout();
  const isIgnored = settings.ignoredTags.some((tag) => tag.epc === epc);
  const action = useAction();
  return (
    <>
      <SavedField
        label="Name"
        placeholder="Such as “Toolbox”"
        value={names.get(epc) ?? ''}
        isInConfig={isInConfig('tags', epc)}
        onSave={(name) => changeLayout({ tags: [name ? { epc, name } : { epc, remove: true }] })}
      />
      <label class="check">
        <input
          type="checkbox"
          checked={isIgnored}
          disabled={isInConfig('ignoredTags', epc)}
          onChange={() =>
            action.run(() => changeLayout({ ignoredTags: [isIgnored ? { epc, remove: true } : { epc }] }))
          }
        />
        Ignore it, as a stray
      </label>
      {(isInConfig('tags', epc) || isInConfig('ignoredTags', epc)) && <InConfig />}
      <Problem text={action.problem} />
    </>
  );
}

export function Identity({ tag: { epc, gs1 } }: { tag: TagSummary }): JSX.Element {
  const facts = { EPC: epc, 'Product (GTIN)': gs1?.gtin, Serial: gs1?.serial, 'GS1 code': gs1?.uri };
  return (
    <Card title="What it is">
      <dl class="settings">
        {Object.entries(facts).map(
          ([label, text]) =>
            text && (
              <>
                <dt>{label}</dt>
                <dd class="mono">{text}</dd>
              </>
            ),
        )}
      </dl>
      {canEdit() && <Editing epc={epc} />}
    </Card>
  );
}
