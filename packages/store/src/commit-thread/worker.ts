import { parentPort, workerData } from 'node:worker_threads';
import { messageOf, UserError } from '@tagrange/contract';
import { errorCode } from '../engine/database';
import { openStore, type Store } from '../store';
import type { Reply, Request } from './commit-thread';
import { unpackReads } from './packed-reads';

let store: Store | undefined;

async function commit(request: Request): Promise<Reply> {
  try {
    store ??= await openStore(workerData.location, workerData.options);
    return { committed: await store.commit({ ...request, reads: unpackReads(request.reads) }) };
  } catch (error) {
    return { message: messageOf(error), code: errorCode(error), isUsers: error instanceof UserError };
  }
}

parentPort?.on('message', async (request: Request) => parentPort?.postMessage(await commit(request)));
