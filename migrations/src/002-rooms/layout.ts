import type { Part } from './part';

export const layout: Part = ({ id, name, bytes }) => [
  // What was set up in the browser: the settings as JSON, and the floor plan. version is a digest of the content.
  `create table layout (part ${name} primary key, version text not null, content ${bytes} not null)`,
  // Each tag's newest position in brief, so that a list need not locate them all. It is outdated once layout
  // differs from the digest of the layout, or versions from the sum of the versions of the tag's estimates.
  `create table places (
    epc ${name} primary key, layout text not null, versions bigint not null,
    x_m double precision, y_m double precision, radius_m double precision,
    likely_zone text, moving smallint not null, nearest text)`,
  // An event has either an epc or a reader. stored_ms is by our clock, even where at_ms is by a reader's.
  `create table events (
    id ${id}, event text not null, epc ${name}, reader ${name}, from_zone text, to_zone text, gate text, direction text,
    reason text, at_ms bigint not null, stored_ms bigint not null, unpublished smallint not null)`,
  `insert into events (event, epc, from_zone, to_zone, at_ms, stored_ms, unpublished)
    select case when to_zone is null then 'departed' when from_zone is null then 'arrived' else 'moved' end,
      epc, from_zone, to_zone, at_ms, at_ms, unpublished
    from zone_events order by id`,
  'drop table zone_events',
  'create index events_tag on events (epc, id)',
  'create index events_reader on events (reader, id) where reader is not null',
  'create index events_stored on events (stored_ms)',
  'create index events_unpublished on events (id) where unpublished = 1',
];
