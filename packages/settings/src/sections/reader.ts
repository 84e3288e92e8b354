import { MAX_ANTENNA, mappingSchema } from '@tagrange/readers';
import { z } from 'zod';
import { listBy, name, timezone, topicFilter } from '../fields';
import { antenna } from './antenna';

const LLRP_PORT = 5084;

/** `splitAddress('dock.example')` is `{ host: 'dock.example', port: 5084 }`. An IPv6 address goes in brackets. */
export function splitAddress(text: string): { host: string; port: number } | undefined {
  const [, name, ipv6, digits = LLRP_PORT] =
    /^(?:([\w.-]{1,253})|\[([\da-f:.]{2,45})\])(?::(\d{1,5}))?$/i.exec(text) ?? [];
  const [host, port] = [name ?? ipv6, Number(digits)];
  return host && port >= 1 && port <= 65_535 ? { host: host.toLowerCase(), port } : undefined;
}

const channelMhz = z.number().refine((value) => value >= 400 && value <= 3000, 'must be in MHz, like 915.25');

const powerDbm = z.number().min(-30).max(40);

const llrpAddress = z
  .string()
  .trim()
  .refine(
    (text) => splitAddress(text) !== undefined,
    'must be a host with an optional port, like 192.0.2.7 or dock.example:5084',
  );

export const reader = z.strictObject({
  name,
  topic: topicFilter.optional(),
  /** Where tagrange connects to the reader. */
  llrp: llrpAddress.optional(),
  /** The antenna ports that an LLRP reader uses. By default it uses them all. */
  ports: z.array(z.int().min(1).max(MAX_ANTENNA)).min(1).optional(),
  /** An LLRP reader's transmit power, for antennas without their own. By default the reader keeps what it has. */
  powerDbm: powerDbm.optional(),
  hopTableMhz: z.array(channelMhz).min(1).optional(),
  /** For times that the reader sends without a zone. */
  timezone: timezone.optional(),
  mapping: mappingSchema.optional(),
  slopeSign: z.literal([1, -1]).optional(),
  antennas: listBy(['port'], antenna.extend({ powerDbm: powerDbm.optional() })),
});

export type ReaderSettings = z.infer<typeof reader>;
