export type Logger = Record<'debug' | 'info' | 'warn' | 'error', (message: string) => void>;

/** Told how much of a long job is done. */
export type Progress = (done: number, total: number) => void;
