import type { Antenna, Link, Place } from '@tagrange/contract';
import { antennaKey, type Room } from '@tagrange/position';
import { antennaSettings, type Settings } from '@tagrange/settings';
import type { Store } from '@tagrange/store';
import { type Floor, type Gate, measuredAntenna, type PlacedAntenna, uncalibratedAntenna } from '@tagrange/tracking';
import { roomInForce } from '../calibrating/refit-room/in-force';
import { type EstimateInputs, estimateInputsOf } from '../fitting/estimate-inputs';
import { type FitSettings, storedFitSettings } from '../fitting/fit-settings';
import { type Gauge, gaugeOf } from './gauge';

/** How far a tag's level may be from what is expected, where no model of the room says. */
const UNKNOWN_TAG_DB = 8;
/** A gate in a wall leads somewhere, so the floor reaches this far beyond each gate. */
const BEYOND_GATE_M = 1.5;
/** No tag has this EPC, so a calibration answers for a typical one. */
const ANY_TAG = '';

function widened(boundsM: readonly [Place, Place], gates: readonly Gate[]): [Place, Place] {
  const beyond = gates.flatMap(({ lineM: [[fromX, fromY], [toX, toY]] }) => {
    const share = BEYOND_GATE_M / Math.hypot(toX - fromX, toY - fromY);
    return [share, -share].map((side) => [
      (fromX + toX) / 2 + side * (toY - fromY),
      (fromY + toY) / 2 - side * (toX - fromX),
    ]);
  });
  const [xs, ys] = [0, 1].map((axis) => [...boundsM, ...beyond].map((place) => place[axis]));
  return [
    [Math.min(...xs), Math.min(...ys)],
    [Math.max(...xs), Math.max(...ys)],
  ];
}

/** The calibrations and the floor, as they stood at one moment. */
export class Grounds {
  readonly floor: Floor;
  private readonly antennas = new Map<string, Promise<{ inputs: EstimateInputs; placed: PlacedAntenna | null }>>();

  private constructor(
    private readonly store: Store,
    readonly settings: Settings,
    private readonly fitSettings: FitSettings,
    private readonly room: Room | null,
  ) {
    const boundsM = settings.room.boundsM ?? room?.boundsM;
    this.floor = {
      tagLevelDb: room?.tagLevelDb ?? UNKNOWN_TAG_DB,
      boundsM: boundsM && widened(boundsM, settings.gates),
    };
  }

  static async load(store: Store, settings: Settings): Promise<Grounds> {
    return new Grounds(store, settings, await storedFitSettings(store), await roomInForce({ store, settings }));
  }

  /** `placed` is null for an antenna that has no position. */
  async of(link: Link): Promise<Gauge & { placed: PlacedAntenna | null }> {
    const key = antennaKey(link);
    const loading = this.antennas.get(key) ?? this.loadAntenna(link);
    this.antennas.set(key, loading);
    const { inputs, placed } = await loading.catch((error) => {
      this.antennas.delete(key);
      throw error;
    });
    const { ruler, sign } = gaugeOf(link.epc, inputs);
    return { ruler, sign: sign ?? this.room?.antenna(link)?.sign ?? undefined, placed };
  }

  private async loadAntenna(antenna: Antenna): Promise<{ inputs: EstimateInputs; placed: PlacedAntenna | null }> {
    const inputs = await estimateInputsOf(this.store, this.fitSettings, antenna);
    const { positionM } = antennaSettings(this.settings, antenna.reader, antenna.antenna);
    if (!positionM) return { inputs, placed: null };
    const law = this.room?.antenna(antenna);
    if (law) return { inputs, placed: law };
    const { ruler } = gaugeOf(ANY_TAG, inputs);
    return { inputs, placed: ruler ? measuredAntenna(positionM, ruler) : uncalibratedAntenna(positionM) };
  }
}
