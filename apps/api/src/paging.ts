import type { Page, PageRequest } from '@tagrange/contract';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';

const MAX_PAGE = 10_000;

export const pageQuery = z.object({
  limit: z.coerce.number().int().min(1).max(MAX_PAGE).default(MAX_PAGE).describe('The most items to return'),
  offset: z.coerce
    .number()
    .int()
    .min(0)
    .default(0)
    .describe('Items to skip. X-Total-Count gives the number on all pages'),
});

/** Lists stay plain arrays, as the commands print them, so the paging goes in headers. */
export function sendPage<Item>(
  reply: Pick<FastifyReply, 'header'> & { request: { url: string } },
  { limit, offset }: Required<PageRequest>,
  { items, total }: Page<Item>,
): Item[] {
  reply.header('x-total-count', total);
  if (offset + limit < total) {
    const next = new URL(reply.request.url, 'http://localhost');
    next.searchParams.set('offset', String(offset + limit));
    reply.header('link', `<${next.pathname}${next.search}>; rel="next"`);
  }
  return items;
}

/** One page of a list that is short enough to load whole. */
export function pageOf<Item>(items: Item[], { limit, offset }: Required<PageRequest>): Page<Item> {
  return { items: items.slice(offset, offset + limit), total: items.length };
}
