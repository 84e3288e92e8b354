import type { Part } from './part';

// Neither engine rewrites a table to add a column that may be null, so the number of reads does not matter here.
export const reads: Part = () => [
  // The place that someone measured.
  'alter table reads add column x_m double precision',
  'alter table reads add column y_m double precision',
  // A read that came with a channel index has minus that index as the frequency_mhz of its key. Its frequency, if one
  // is known, is here, outside the key: so it is the same read under any hop table, and can be mended in place.
  'alter table reads add column indexed_mhz double precision',
  // How many replies the reader merged into the read, where there were several.
  'alter table reads add column read_count integer',
  'alter table reads add column power_dbm double precision',

  'alter table scans add column x_m double precision',
  'alter table scans add column y_m double precision',
  'create index scans_placed on scans (link_id) where x_m is not null',
  'drop index scans_arrival',
  'create index scans_arrival on scans (arrival_ms) where distance_m is null and x_m is null',
];
