import type { Antenna } from '@tagrange/contract';
import type { JSX } from 'preact';
import { InConfig, SavedField } from '../../parts/fields';
import { changeAntenna, isFixed } from '../../state/antenna';
import { layout } from '../../state/layout';
import { inUnit, parseLengthM, typedLength, unit } from '../../state/units';
import { portName } from '../../words';

interface Props {
  antenna: Antenna;
  /** What the last refit took from the room or from the tags that it heard. */
  assumedM: number | null | undefined;
  onSaved: () => void;
}

export function Reach({ antenna, assumedM, onSaved }: Props): JSX.Element {
  const reachM = layout().antennas.find((each) => portName(each) === portName(antenna))?.reachM;
  return (
    <div class="card">
      <SavedField
        label="Farthest range that you need"
        suffix={unit.value}
        placeholder={assumedM ? `About ${inUnit(assumedM).toFixed(1)}, it seems` : undefined}
        value={reachM === undefined ? '' : typedLength(reachM)}
        isInConfig={isFixed(antenna, 'reachM')}
        onSave={(text) => changeAntenna(antenna, { reachM: text ? parseLengthM(text) : null }).then(onSaved)}
      />
      {isFixed(antenna, 'reachM') ? (
        <InConfig />
      ) : (
        <small class="muted">The suggested distances will reach this far.</small>
      )}
    </div>
  );
}
