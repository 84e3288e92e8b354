import { z } from 'zod';
import { epc, listBy, name } from '../fields';

const kind = z.strictObject({ name, epcPrefixes: z.array(epc).min(1, 'must list at least one start of an EPC') });

export const kinds = listBy(['name'], kind).superRefine((entries, context) => {
  const owners = new Map<string, string>();
  entries.forEach((entry, index) => {
    for (const prefix of entry.epcPrefixes) {
      const owner = owners.get(prefix) ?? entry.name;
      owners.set(prefix, owner);
      if (owner === entry.name) continue;
      const message = `repeats ${prefix}, which belongs to ${JSON.stringify(owner)}; a tag can be of one kind only`;
      context.addIssue({ code: 'custom', path: [index, 'epcPrefixes'], message });
    }
  });
});
