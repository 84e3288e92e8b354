export { brokerAddress, type Ingest, startIngest } from './ingest';
