import { getPriority, setPriority } from 'node:os';

import { openStore, type Store } from '@tagrange/store';
import { type JobInput, type JobName, runJob } from './jobs';

/** Under overload, ingest gets the processor first. Only on Linux does this apply to the one thread. */
const NICENESS = 10;
if (process.platform === 'linux') setPriority(Math.min(19, getPriority() + NICENESS));

interface Task {
  location: string;
  name: JobName;
  input: JobInput<JobName>;
}

let store: Store | undefined;

export default async function work({ location, name, input }: Task): Promise<unknown> {
  store ??= await openStore(location);
  return runJob(store, name, input);
}
