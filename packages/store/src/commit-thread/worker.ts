import { parentPort, workerData } from 'node:worker_threads';
import { messageOf, UserError } from '@tagrange/contract';
import { errorCode } from '../engine/database';
import type { Batch } from '../reads/batch';
import { openStore, type Store } from '../store';
import type { Reply } from './commit-thread';

let store: Store | undefined;

async function commit(batch: Batch): Promise<Reply> {
  try {
    store ??= await openStore(workerData.location, workerData.options);
    return { committed: await store.commit(batch) };
  } catch (error) {
    return { message: messageOf(error), code: errorCode(error), isUsers: error instanceof UserError };
  }
}

parentPort?.on('message', async (batch: Batch) => parentPort?.postMessage(await commit(batch)));
