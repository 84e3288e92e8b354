export * from './calibration';
export * from './distance';
export * from './epc';
export * from './errors';
export * from './estimate';
export * from './logger';
export * from './read';
export * from './topics';
