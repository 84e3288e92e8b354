import type { Position, TagSummary } from '@tagrange/contract';
import type { JSX } from 'preact';
import { homeOf, Room, useFixtures } from '../../floor/room';
import { PinMark, pinBoxes, pinsOf, Region } from '../../floor/tags/chosen-tag';
import { cameraOn, viewOf } from '../../floor/view/view';
import { Card } from '../../parts/card';
import { Whereabouts } from '../../parts/whereabouts';
import { layout } from '../../state/layout';
import { linkTo } from '../../state/route';
import { useSize } from '../../state/use-size';
import { tagLabel } from '../../words';

/** A picture that does not pan, so that a finger or a wheel over it still scrolls the page. */
function Glimpse({ position }: { position: Position }): JSX.Element {
  const fixtures = useFixtures();
  const { ref, width, height } = useSize<HTMLDivElement>();
  const view = viewOf(cameraOn(homeOf(fixtures, position.regionM.flat()), width, height), width, height);
  const pins = pinsOf(position, tagLabel(position));
  return (
    <a class="floor glimpse" href={linkTo('map', { epc: position.epc })} aria-label="Show on the map">
      <div class="layers" ref={ref}>
        {width > 0 && (
          <Room
            view={view}
            fixtures={fixtures}
            obstacles={pinBoxes(view, pins)}
            under={<Region view={view} regionM={position.regionM} />}
          >
            {pins.map((pin, index) => (
              <PinMark key={index} view={view} pin={pin} />
            ))}
          </Room>
        )}
      </div>
    </a>
  );
}

export function Where({ tag, position }: { tag: TagSummary; position: Position | undefined }): JSX.Element {
  const isMapped = position !== undefined && layout().antennas.some(({ placeM }) => placeM);
  return (
    <div class="where">
      <Card title="Where it is">
        <Whereabouts tag={tag} position={position} />
      </Card>
      {isMapped && <Glimpse position={position} />}
    </div>
  );
}
