import { CALIBRATION_KEYS, type CalibrationTables } from '../calibrations/tables';
import { ESTIMATE_KEYS, type EstimateTables } from '../estimates/tables';
import { EVENT_KEYS, type EventTables } from '../events/tables';
import { KEY_VALUE_KEYS, type KeyValueTables } from '../key-values/tables';
import { LAYOUT_KEYS, type LayoutTables } from '../layout/tables';
import { LINK_KEYS, type LinkTables } from '../links/tables';
import { POSITION_KEYS, type PositionTables } from '../positions/tables';
import { READ_KEYS, type ReadTables } from '../reads/tables';
import { SCAN_KEYS, type ScanTables } from '../scans/tables';
import { STATUS_KEYS, type StatusTables } from '../status/tables';
import { TRACK_KEYS, type TrackTables } from '../tracks/tables';
import type { KeysOf } from './columns';

/** The schema that the migrations leave. They say what the columns mean. */
export interface Tables
  extends ReadTables,
    LinkTables,
    ScanTables,
    EstimateTables,
    CalibrationTables,
    StatusTables,
    KeyValueTables,
    LayoutTables,
    EventTables,
    TrackTables,
    PositionTables {}

export const TABLE_KEYS: KeysOf<Tables> = {
  ...READ_KEYS,
  ...LINK_KEYS,
  ...SCAN_KEYS,
  ...ESTIMATE_KEYS,
  ...CALIBRATION_KEYS,
  ...STATUS_KEYS,
  ...KEY_VALUE_KEYS,
  ...LAYOUT_KEYS,
  ...EVENT_KEYS,
  ...TRACK_KEYS,
  ...POSITION_KEYS,
};
