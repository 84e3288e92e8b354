import { computed } from '@preact/signals';
import { Activity, Map as MapIcon, Moon, Ruler, Settings2, Sun, Tag } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { CalibratePage } from './pages/calibrate/page';
import { HealthPage } from './pages/health/page';
import { MapPage } from './pages/map/page';
import { SetupPage } from './pages/setup/page';
import { TagPage } from './pages/tag/page';
import { TagsPage } from './pages/tags/page';
import { Unlock } from './pages/unlock';
import { Notice } from './parts/notice';
import { connection, token } from './state/client';
import { troubles } from './state/health';
import { loadedLayout } from './state/layout';
import { followSite, status } from './state/news';
import { linkTo, route } from './state/route';
import { isDark, switchTheme } from './state/theme';
import { unit } from './state/units';

const PAGES = new Map([
  ['tags', TagsPage],
  ['tag', TagPage],
  ['map', MapPage],
  ['calibrate', CalibratePage],
  ['health', HealthPage],
  ['setup', SetupPage],
  ['unlock', Unlock],
]);

const TABS = [
  { pages: ['tags', 'tag'], label: 'Tags', Icon: Tag },
  { pages: ['map'], label: 'Map', Icon: MapIcon },
  { pages: ['calibrate'], label: 'Calibrate', Icon: Ruler },
  { pages: ['health'], label: 'Health', Icon: Activity },
  { pages: ['setup'], label: 'Set up', Icon: Settings2 },
];

const CONNECTION_LABELS = { live: 'Live', lost: 'Offline', locked: 'Locked' };

function Header(): JSX.Element {
  const isLooking = loadedLayout.value?.access === 'look';
  const tabs = TABS.filter(({ pages }) => !isLooking || pages[0] !== 'setup');
  return (
    <header class="top">
      <a class="brand" href={linkTo('tags')}>
        <img src="icon.svg" alt="" width={26} height={26} />
        tagrange
      </a>
      <nav aria-label="Pages">
        {tabs.map(({ pages, label, Icon }) => (
          <a key={label} href={linkTo(pages[0])} aria-current={pages.includes(route.value.page) ? 'page' : undefined}>
            <Icon size={18} />
            {label}
            {pages[0] === 'health' && troubles.value > 0 && <span class="badge">{troubles.value}</span>}
          </a>
        ))}
      </nav>
      <span class={`connection ${connection.value}`}>{CONNECTION_LABELS[connection.value]}</span>
      {isLooking && (
        <a class="pill" href={linkTo('unlock')} title="This token cannot change anything. Enter another.">
          Look only
        </a>
      )}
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

const isLoaded = computed(() => loadedLayout.value !== undefined && status.value !== undefined);

function Content(): JSX.Element {
  useEffect(followSite, [token.value]);
  const Page = PAGES.get(route.value.page) ?? TagsPage;
  return (
    <>
      {connection.value === 'lost' && (
        <Notice tone="bad">tagrange does not answer, so what you see may be out of date. Trying again…</Notice>
      )}
      {isLoaded.value ? <Page /> : connection.value === 'live' && <p class="absent waiting">Loading…</p>}
    </>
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
