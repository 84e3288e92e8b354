import type {
  Antenna,
  AntennaSummary,
  Coverage,
  Estimate,
  Link,
  MeasuredPoint,
  Page,
  PageRequest,
  Posterior,
  Progress,
  Read,
  Refit,
  Rejected,
  ScanPlot,
  Status,
  StoredCalibration,
} from '@tagrange/contract';
import type { AntennaSettings, MeasuredScan } from '@tagrange/ranging';
import type { Settings } from '@tagrange/settings';
import type { Batch, Committed, Store } from '@tagrange/store';
import type { Positions } from './positions';
import type { Upkeep } from './upkeep';

export interface EstimateQuery extends Partial<Link>, PageRequest {
  /** Any of these tags. */
  epcs?: readonly string[];
  /** Part of an EPC or of a tag's name. */
  search?: string;
  /** Fit the very newest reads now, and do not leave them to a running scheduler. */
  fresh?: boolean;
  onProgress?: Progress;
}

export interface HistoryQuery extends Partial<Link>, PageRequest {
  /** Count `limit` and `offset` back from the newest scan. The page itself is still oldest first. */
  fromNewest?: boolean;
  onProgress?: Progress;
}

export interface LinkDetail {
  estimate: Estimate;
  plot: ScanPlot;
  posterior: Posterior | null;
}

export interface AntennaScans extends Antenna {
  scans: MeasuredScan[];
  settings: AntennaSettings;
}

/** A live calibration under way. Nothing is stored until it is finished, so to cancel it, forget it. */
export interface Recording extends Partial<Antenna> {
  epc: string;
  /** Reads that arrive from this time on belong to it: `site.now()` when it began. */
  sinceMs: number;
}

export interface Changes {
  /** Those that changed or turned stale. */
  estimates: Estimate[];
  /** A calibration was fitted or put in force. */
  calibrations: boolean;
}

/** All that the command and the API ask of a site. It works with or without a running scheduler. */
export interface Site extends Positions {
  readonly store: Store;
  readonly settings: Settings;
  now(): number;

  /** Stores a recording, one transaction a batch. A few thousand reads make a good batch. */
  importBatches(batches: AsyncIterable<ImportBatch> | Iterable<ImportBatch>): Promise<Committed>;
  /** Every read, a page at a time: by tag, reader, antenna, then time. */
  exportReads(filter?: Partial<Link>): AsyncIterable<Read[]>;

  /** The newest estimate of each link, by EPC, reader and antenna. An unknown tag has none. */
  estimates(query?: EstimateQuery): Promise<Page<Estimate>>;
  /** The own estimate of each scan with no measured distance, oldest first. */
  history(query?: HistoryQuery): Promise<Page<Estimate>>;
  /** The newest scan of a link. Throws NotFoundError. */
  detail(link: Link): Promise<LinkDetail>;
  /** Tells of changes that any process made, about once a second, until the returned function is called. */
  watch(listener: (changes: Changes) => void): () => void;

  /** With `fresh`, scans are first cut from reads that a running scheduler has not reached. */
  status(options?: { fresh?: boolean }): Promise<Status>;
  /** Newest first. */
  rejects(page?: PageRequest): Promise<Page<Rejected>>;
  /** Every antenna that was heard, calibrated or configured. */
  antennas(): Promise<AntennaSummary[]>;

  /** One entry for each antenna that has heard the tag since the recording began. */
  coverage(recording: Recording): Promise<Coverage[]>;
  /** Gives the recording's reads their distance. Throws UserError unless exactly one antenna has usable reads. */
  finishRecording(recording: Recording, distanceM: number): Promise<MeasuredPoint[]>;
  /** By antenna, then distance. */
  points(filter?: Partial<Link>): Promise<MeasuredPoint[]>;
  /** Returns the point as it was. Throws NotFoundError. */
  correctPoint(id: number, distanceM: number): Promise<MeasuredPoint>;
  /** The scan keeps its reads, and loses its distance. Returns the point as it was. Throws NotFoundError. */
  removePoint(id: number): Promise<MeasuredPoint>;
  /** What a refit would be given, one antenna at a time: measured scans, and the newest of each reference tag. */
  measuredScans(filter?: Partial<Antenna>): AsyncIterable<AntennaScans>;

  /** Waits for any running refit, then fits. A failure is in the result, and is not thrown. */
  refit(request: RefitRequest): Promise<Refit>;
  /** Newest first. */
  calibrations(filter?: Partial<Antenna> & { inForce?: true; limit?: number }): Promise<StoredCalibration[]>;
  /** Puts any kept calibration in force. Throws NotFoundError. */
  useCalibration(id: number): Promise<StoredCalibration>;
  /** Goes back to the last promoted calibration before the one in force. Throws UserError if there is none. */
  rollBack(antenna: Antenna): Promise<StoredCalibration>;

  /** What a scheduler does for the site. */
  readonly upkeep: Upkeep;
  /** Stops the threads and closes the store. */
  close(): Promise<void>;
}

export type ImportBatch = Pick<Batch, 'reads' | 'rejects' | 'lost'>;

export interface RefitRequest extends Partial<Antenna> {
  trigger: 'command' | 'http';
  onProgress?: Progress;
}
