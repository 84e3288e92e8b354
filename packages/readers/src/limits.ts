/** Each is far above what real sites bring, and bounds the memory that one message or line can take. */
export const MAX_MESSAGE_BYTES = 8 * 1024 * 1024;
export const MAX_OBJECTS_PER_MESSAGE = 250_000;
export const MAX_NESTING = 16;
export const MAX_NAME_LENGTH = 128;
export const MAX_LINE_LENGTH = 64 * 1024;
export const MAX_ANTENNA = 65_535;
export const MAX_CHANNEL_INDEX = 32_767;
export const MAX_READ_COUNT = 32_767;
export const MAX_POWER_DBM = 40;

/** How much of a rejected read's text is kept. */
export const MAX_KEPT_TEXT_LENGTH = 4096;

/** Past this, a message's other bad reads share one entry. */
export const MAX_REJECTS_PER_MESSAGE = 1000;
