import type { MapTag, Position, TagSummary } from '@tagrange/contract';
import { MapPinned } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { Legend } from '../../charts/legend';
import { useFloorPlan } from '../../floor/marks/use-floor-plan';
import { homeOf, Room, useFixtures } from '../../floor/room';
import { PinMark, pinBoxes, pinsOf, Region } from '../../floor/tags/chosen-tag';
import { clusterAt } from '../../floor/tags/tag-canvas';
import { useClusters, useFound, useMapTags } from '../../floor/tags/use-map-tags';
import { Floor } from '../../floor/view/floor';
import { useCamera } from '../../floor/view/use-camera';
import { extentOf, isInView, type Pixel, type View } from '../../floor/view/view';
import { PageHead } from '../../parts/card';
import { RecentEvents } from '../../parts/events';
import { Empty, Notice, Waiting } from '../../parts/notice';
import { Outages } from '../../parts/outages';
import { canEdit, layout } from '../../state/layout';
import { amendRoute, linkTo, route } from '../../state/route';
import { useTag } from '../../state/use-tag';
import { tagLabel } from '../../words';
import { ChosenCard } from './chosen-card';
import { Finder } from './finder';
import { TrailLine, useComets } from './trail-line';
import { TrailSlider, useReplay } from './trail-slider';

/** A click on a cluster comes at most this much closer, so that one keeps one's bearings. */
const CLUSTER_ZOOM = 4;

function NoAntennas(): JSX.Element {
  return (
    <div class="card narrow">
      <Empty Icon={MapPinned} title="Say where the antennas are">
        <p class="muted">Three antennas that are not in a line are enough to place a tag.</p>
        {canEdit() && (
          <a
            class="button primary"
            href={linkTo('setup', { step: layout().settings.room.boundsM ? 'antennas' : 'plan' })}
          >
            Set up the map
          </a>
        )}
      </Empty>
    </div>
  );
}

interface Props {
  tags: MapTag[];
  chosen: { summary?: TagSummary; position?: Position };
}

function TagMap({ tags, chosen: { summary, position } }: Props): JSX.Element {
  const epc = route.value.query.get('epc') ?? undefined;
  const fixtures = useFixtures();
  const homeM = useMemo(
    () =>
      homeOf(
        fixtures,
        tags.map(({ positionM }) => positionM),
      ),
    [layout(), tags],
  );
  const steering = useCamera(homeM);
  const found = useFound(tags, route.value.query.get('search')?.trim() ?? '');
  const others = useMemo(() => found.filter((tag) => tag.epc !== epc), [found, epc]);
  const clusters = useClusters(others, steering.view?.pxPerM);
  const [group, setGroup] = useState<MapTag[]>();
  const [isOverMark, setIsOverMark] = useState(false);
  const replay = useReplay(epc, position);
  const comets = useComets(found);
  const pins = replay.pin ? [replay.pin] : position ? pinsOf(position, tagLabel(position)) : [];

  // A tag that was chosen from the list is brought into view.
  useEffect(() => {
    const { view, show } = steering;
    const placeM = position?.positionM;
    // On a phone, the list is beneath the map.
    if (position) scrollTo(0, 0);
    if (view && placeM && !isInView(view, view.project(placeM), -30)) show([placeM, placeM], view.pxPerM);
  }, [position?.epc]);

  function pick(pixel: Pixel, view: View): void {
    const { members = [] } = clusterAt(clusters, view, pixel) ?? {};
    amendRoute({ epc: members.length === 1 ? members[0].epc : undefined });
    if (members.length !== 1) setGroup(members.length > 0 ? members : undefined);
    if (members.length > 1) steering.show(extentOf(members.map((tag) => tag.positionM)), CLUSTER_ZOOM * view.pxPerM);
  }

  return (
    <div class="map">
      <div class="card map-card">
        <Floor
          steering={steering}
          cursor={isOverMark ? 'pointer' : undefined}
          onPick={pick}
          onHover={(pixel, view) => setIsOverMark(Boolean(pixel && clusterAt(clusters, view, pixel)))}
        >
          {(view) => (
            <Room
              view={view}
              fixtures={fixtures}
              clusters={clusters}
              areTagsFaint={pins.length > 0}
              obstacles={pinBoxes(view, pins)}
              under={
                <>
                  {comets.map((trail) => (
                    <TrailLine key={trail.epc} view={view} points={trail.points} look="comet" />
                  ))}
                  {position && !replay.pin && <Region view={view} regionM={position.regionM} />}
                </>
              }
            >
              {replay.draw(view)}
              {pins.map((pin, index) => (
                <PinMark key={index} view={view} pin={pin} />
              ))}
            </Room>
          )}
        </Floor>
        {replay.spanS > 0 ? (
          <TrailSlider replay={replay} />
        ) : (
          <Legend
            entries={{
              tag: 'Tag',
              cluster: clusters.some(({ members }) => members.length > 1) && 'Several tags',
              moving: tags.some(({ moving }) => moving) && 'Moving',
              unheard: tags.some(({ stale }) => stale) && 'Not heard lately',
              antenna: 'Antenna',
              gate: fixtures.gates.length > 0 && 'Gate',
              region: position !== undefined && 'Holds the tag 19 times in 20',
            }}
          />
        )}
      </div>
      <div class="side">
        {summary && <ChosenCard tag={summary} position={position} replay={replay} />}
        <Finder group={group} onUngroup={() => setGroup(undefined)} />
        <RecentEvents key={epc} epc={summary?.epc} limit={4} />
      </div>
    </div>
  );
}

function Site(): JSX.Element {
  const tags = useMapTags();
  const chosen = useTag(route.value.query.get('epc'));
  return tags.data ? <TagMap tags={tags.data} chosen={chosen} /> : <Waiting on={tags} />;
}

export function MapPage(): JSX.Element {
  const { hasFailed } = useFloorPlan();
  if (!layout().antennas.some(({ placeM }) => placeM)) return <NoAntennas />;
  return (
    <div class="fill wide-only">
      <div class="unseen">
        <PageHead title="Map" />
      </div>
      <Outages />
      {hasFailed && (
        <Notice tone="warn">The floor plan could not be loaded. Upload it again, or check room.floorPlan.</Notice>
      )}
      <Site />
    </div>
  );
}
