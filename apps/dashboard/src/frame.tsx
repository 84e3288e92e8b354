import type { Layout } from '@tagrange/contract';
import { Activity, Map as MapIcon, Moon, Ruler, Sun, Tag } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { CalibratePage } from './pages/calibrate/page';
import { HealthPage } from './pages/health/page';
import { MapPage } from './pages/map/page';
import { TagPage } from './pages/tag/page';
import { TagsPage } from './pages/tags/page';
import { Unlock } from './pages/unlock';
import { Notice, Waiting } from './parts/notice';
import { connection } from './state/client';
import { LayoutContext } from './state/layout';
import { linkTo, route } from './state/route';
import { isDark, switchTheme } from './state/theme';
import { unit } from './state/units';
import { useLive } from './state/use-live';

const PAGES = new Map([
  ['tags', TagsPage],
  ['tag', TagPage],
  ['map', MapPage],
  ['calibrate', CalibratePage],
  ['health', HealthPage],
]);

const TABS = [
  { pages: ['tags', 'tag'], label: 'Tags', Icon: Tag },
  { pages: ['map'], label: 'Map', Icon: MapIcon },
  { pages: ['calibrate'], label: 'Calibrate', Icon: Ruler },
  { pages: ['health'], label: 'Health', Icon: Activity },
];

const CONNECTION_LABELS = { live: 'Live', lost: 'Offline', locked: 'Locked' };

function Header(): JSX.Element {
  return (
    <header class="top">
      <a class="brand" href={linkTo('tags')}>
        <img src="icon.svg" alt="" width={26} height={26} />
        tagrange
      </a>
      <nav aria-label="Pages">
        {TABS.map(({ pages, label, Icon }) => (
          <a key={label} href={linkTo(pages[0])} aria-current={pages.includes(route.value.page) ? 'page' : undefined}>
            <Icon size={18} />
            {label}
          </a>
        ))}
      </nav>
      <span class={`connection ${connection.value}`}>{CONNECTION_LABELS[connection.value]}</span>
      <fieldset class="segments" aria-label="Unit of length">
        {(['m', 'ft'] as const).map((name) => (
          <button
            key={name}
            type="button"
            aria-label={name === 'm' ? 'Metres' : 'Feet'}
            aria-pressed={unit.value === name}
            onClick={() => {
              unit.value = name;
            }}
          >
            {name}
          </button>
        ))}
      </fieldset>
      <button
        type="button"
        class="icon"
        aria-label={isDark.value ? 'Use the light theme' : 'Use the dark theme'}
        onClick={switchTheme}
      >
        {isDark.value ? <Sun size={18} /> : <Moon size={18} />}
      </button>
    </header>
  );
}

function Content(): JSX.Element {
  const layout = useLive<Layout>('layout', 15_000);
  const Page = PAGES.get(route.value.page) ?? TagsPage;
  if (!layout.data) return <Waiting on={layout} />;
  return (
    <LayoutContext.Provider value={layout.data}>
      {connection.value === 'lost' && (
        <Notice tone="bad">tagrange does not answer, so what you see may be out of date. Trying again…</Notice>
      )}
      <Page />
    </LayoutContext.Provider>
  );
}

export function Frame(): JSX.Element {
  const main = useRef<HTMLElement>(null);
  const shownPage = useRef(route.value.page);
  useEffect(() => {
    if (shownPage.current === route.value.page) return;
    shownPage.current = route.value.page;
    // The link that had the focus may be gone, and a keyboard user carries on from the new page.
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [route.value.page]);
  return (
    <>
      <Header />
      <main ref={main} tabIndex={-1}>
        {connection.value === 'locked' ? <Unlock /> : <Content />}
      </main>
    </>
  );
}
