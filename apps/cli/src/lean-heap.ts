import { setFlagsFromString } from 'node:v8';

/**
 * With memory to spare, V8 lets each thread's heap grow to several times its live size before collecting. Under
 * sustained ingest that is mostly dead reads, so a service asks for earlier collections. Much earlier ones would
 * keep HTTP and moving tags waiting.
 */
export function keepHeapLean(): void {
  setFlagsFromString('--heap-growing-percent=70');
}
