import type { Place } from '@tagrange/contract';
import type { SimulatedSite } from '../site';

/** What the simulated reader is, whoever is connected to it. */
export interface Device {
  site: SimulatedSite;
  isImpinj: boolean;
  hasClock: boolean;
  hops: boolean;
  /** The names of the parameters that it turns down. */
  refuses: string[];
  ports: number[];
  /** A channel's index is its place here, counted from 1. */
  tableMhz: number[];
  tags: Map<string, Place>;
  isPlugged(port: number): boolean;
  nowUs(): number;
  /** A time as the reader tells it: since 1970, or since it started. */
  stampUs(timeUs: number): number;
}
