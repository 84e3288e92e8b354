import type { Part } from './part';

export const readers: Part = ({ name }) => [
  // When each antenna's last live read arrived. Only a reader that has been live has a clock_ahead_ms.
  `create table heard_antennas (
    reader ${name} not null, antenna bigint not null, heard_ms bigint not null, primary key (reader, antenna))`,
  `insert into heard_antennas
    select reader, antenna, max(heard_ms) from links
    where reader in (select name from readers where clock_ahead_ms is not null) group by reader, antenna`,
  // What ingest knows of a reader besides its reads. unplugged is a JSON list of ports.
  `create table reader_reports (
    reader ${name} primary key, reported_ms bigint not null, alive_ms bigint, fault text, unplugged text not null)`,
  // subject tells problems of one kind apart. Each is shown until until_ms, unless it is seen again.
  `create table problems (
    kind ${name} not null, subject ${name} not null, reader text, message text not null,
    seen_ms bigint not null, until_ms bigint not null, primary key (kind, subject))`,
];
