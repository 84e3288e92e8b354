import { Check, Download, Eye } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { PageHead } from '../../parts/card';
import { Empty, Notice, Problem } from '../../parts/notice';
import { request } from '../../state/client';
import { canEdit, layout } from '../../state/layout';
import { linkTo, replaceRoute, route } from '../../state/route';
import { useAction } from '../../state/use-action';
import { STEPS } from './steps';

/** A link cannot send the token, so the file is fetched and then handed over. */
async function exportYaml(): Promise<void> {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(await (await request('layout/export')).blob());
  link.download = 'tagrange-layout.yaml';
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function Guide(): JSX.Element {
  const named = STEPS.find(({ name }) => name === route.value.query.get('step'));
  const step = named ?? STEPS.find(({ isDone }) => !isDone()) ?? STEPS[0];
  // Kept in the address, so that finishing a step does not whisk it away.
  useEffect(() => {
    if (!named && route.value.page === 'setup') replaceRoute('setup', { step: step.name });
  }, [named]);
  const next = STEPS[STEPS.indexOf(step) + 1];
  const exporting = useAction();
  return (
    <div class="fill wide-only">
      <div class="unseen">
        <PageHead title="Set up" />
      </div>
      <div class="guide-head">
        <ol class="stepper" aria-label="Steps">
          {STEPS.map(({ name, label, isDone }, index) => (
            <li key={name}>
              <a href={linkTo('setup', { step: name })} aria-current={name === step.name ? 'step' : undefined}>
                <span class={isDone() ? 'count done' : 'count'}>
                  {isDone() ? <Check size={13} strokeWidth={3} aria-label="Done" /> : index + 1}
                </span>
                <span class="label">{label}</span>
              </a>
            </li>
          ))}
        </ol>
        <button type="button" class="export" onClick={() => exporting.run(exportYaml)}>
          <Download size={16} />
          Export as YAML
        </button>
        <a
          class={step.isDone() || !next ? 'button primary next' : 'button next'}
          href={next ? linkTo('setup', { step: next.name }) : linkTo('map')}
        >
          {next ? `Next: ${next.label}` : 'Open the map'}
        </a>
      </div>
      <Problem text={exporting.problem} />
      {layout().problems.map((problem) => (
        <Notice key={problem} tone="warn">
          {problem}
        </Notice>
      ))}
      <step.Page />
    </div>
  );
}

export function SetupPage(): JSX.Element {
  if (canEdit()) return <Guide />;
  return (
    <div class="card narrow">
      <Empty Icon={Eye} title="This token can only look">
        <a href={linkTo('unlock')}>Enter the full token to change the site.</a>
      </Empty>
    </div>
  );
}
