import type { Part } from './part';

export const room: Part = ({ id }) => [
  `create table rooms (
    id ${id}, fitted_ms bigint not null, promoted integer not null, in_force integer not null, reason text,
    inputs text not null, report text not null, model text not null, calibration_ids text not null
  )`,
  'alter table refits add column room text',
  'alter table estimates add column signal text',
];
