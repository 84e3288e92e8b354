export { brokerAddress, type Ingest, startIngest } from './ingest';
export { startBridge } from './llrp/bridge';
export { openWebhook } from './webhook';
