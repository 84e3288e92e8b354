import type { Part } from './part';

export const queue: Part = () => [
  // A settled link has been heard for long enough that more reads of a still tag hardly change its estimate.
  'alter table links add column settled smallint not null default 0',
  // Until this time, the link goes to the head of the queue.
  'alter table links add column hurried_ms bigint',
  'create index links_unsettled on links (due_ms) where due_ms is not null and (settled = 0 or outdated = 1)',
  'create index links_hurried on links (hurried_ms) where hurried_ms is not null',
];
