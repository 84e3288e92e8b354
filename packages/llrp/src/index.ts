export { connectReader, type ReaderConnection } from './session/connect-reader';
export { type Listener, NOTICE_KINDS, type Notice, type Target } from './session/target';
