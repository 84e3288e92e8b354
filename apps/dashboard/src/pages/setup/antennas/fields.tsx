import type { Place } from '@tagrange/contract';
import type { JSX } from 'preact';
import { InConfig, RemoveButton, SavedField } from '../../../parts/fields';
import { changeAntenna, isFixed, positionOf } from '../../../state/antenna';
import type { SiteAntenna } from '../../../state/layout';
import { parseCoordinateM, typedLength, unit } from '../../../state/units';

function parseDegrees(text: string): number | null {
  const degrees = Number(text.replace(',', '.').replace('°', ''));
  if (Number.isNaN(degrees)) throw new Error('Write an angle in degrees, like 90.');
  return text ? degrees : null;
}

/** The chosen antenna's settings, for those who have measured or who use a keyboard. */
export function AntennaFields({ antenna }: { antenna: SiteAntenna }): JSX.Element {
  const { name, placeM, heightM, directionDeg } = antenna;
  const isPlaceFixed = isFixed(antenna, 'positionM');
  const move = (toM: Place, toHeightM: number | undefined): Promise<void> =>
    changeAntenna(antenna, { positionM: positionOf(toM, toHeightM) });
  return (
    <div class="form">
      <SavedField
        label="Name"
        placeholder="Such as “By the door”"
        value={name ?? ''}
        isInConfig={isFixed(antenna, 'name')}
        onSave={(text) => changeAntenna(antenna, { name: text || null })}
      />
      <div class="pair">
        {['x', 'y'].map((label, axis) => (
          <SavedField
            key={label}
            label={label}
            suffix={unit.value}
            value={placeM ? typedLength(placeM[axis]) : ''}
            isInConfig={isPlaceFixed}
            onSave={(text) => move((placeM ?? [0, 0]).with(axis, parseCoordinateM(text)) as Place, heightM)}
          />
        ))}
        {placeM && (
          <>
            <SavedField
              label="Height above tags"
              suffix={unit.value}
              placeholder="0"
              value={heightM === undefined ? '' : typedLength(heightM)}
              isInConfig={isPlaceFixed}
              onSave={(text) => move(placeM, text ? parseCoordinateM(text) : undefined)}
            />
            <SavedField
              label="Direction"
              suffix="°"
              placeholder="Learned"
              value={String(directionDeg ?? '')}
              isInConfig={isFixed(antenna, 'directionDeg')}
              onSave={(text) => changeAntenna(antenna, { directionDeg: parseDegrees(text) })}
            />
          </>
        )}
      </div>
      {['name', 'positionM', 'directionDeg'].some((key) => isFixed(antenna, key)) && <InConfig />}
      {placeM && !isPlaceFixed && (
        <RemoveButton hasText what="from the map" onRemove={() => changeAntenna(antenna, { positionM: null })} />
      )}
    </div>
  );
}
