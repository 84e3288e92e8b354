import { sql } from 'kysely';
import type { Migration } from '../migration';
import { layout } from './layout';
import { motion } from './motion';
import { TYPES } from './part';
import { queue } from './queue';
import { readers } from './readers';
import { reads } from './reads';
import { room } from './room';

export const rooms: Migration = {
  name: '002-rooms',
  async up(db, kind): Promise<void> {
    const statements = [reads, room, motion, readers, layout, queue].flatMap((part) => part(TYPES[kind]));
    for (const statement of statements) await sql.raw(statement).execute(db);
  },
};
