import { UsageError } from '@tagrange/contract';

export const ROLES = ['ingest', 'scheduler', 'api'] as const;
export type Role = (typeof ROLES)[number];

/** `parseRoles('ingest,api')`. A repeated flag adds to the roles before it. */
export function parseRoles(text: string, earlier: Role[] = []): Role[] {
  const roles = text.split(',').map((word) => {
    const role = ROLES.find((known) => known === word.trim());
    if (!role) throw new UsageError(`--role takes some of ${ROLES.join(',')}, not ${JSON.stringify(word)}.`);
    return role;
  });
  return [...earlier, ...roles];
}
