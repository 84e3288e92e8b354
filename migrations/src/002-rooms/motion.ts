import type { Part } from './part';

export const motion: Part = ({ name }) => [
  // The tags whose live reads have just changed, which is how ingest tells the scheduler whom to follow.
  `create table stirs (epc ${name} primary key, time_us bigint not null, stirred_ms bigint not null)`,
  // The last few seconds of each tag's newest move, as JSON. Older trails are worked out from the reads.
  `create table trails (epc ${name} primary key, updated_ms bigint not null, points text not null)`,
  'create index trails_updated on trails (updated_ms)',
];
