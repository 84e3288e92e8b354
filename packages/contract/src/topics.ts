import type { Link } from './read';

export const TOPIC_ROOT = 'tagrange/';
export const STATUS_TOPIC = `${TOPIC_ROOT}status`;
export const READS_PREFIX = `${TOPIC_ROOT}reads/`;

/** Separators, wildcards, the escape itself, and what MQTT 5 (section 1.5.4) lets a broker disconnect for. */
const UNSAFE = /[/+#%\p{Cc}\p{Noncharacter_Code_Point}]/gu;

/** A name as exactly one topic level: `topicLevel('dock/1')` is `'dock%2F1'`. */
export function topicLevel(name: string): string {
  return name.replace(UNSAFE, (character) => encodeURIComponent(character));
}

/** The reader that a `tagrange/reads/<reader>` topic names, or undefined for any other topic. */
export function readerOfTopic(topic: string): string | undefined {
  if (!topic.startsWith(READS_PREFIX)) return undefined;
  const level = topic.slice(READS_PREFIX.length);
  try {
    return decodeURIComponent(level) || undefined;
  } catch {
    // A percent sign that escapes nothing, as in "100%", is part of the name.
    return level;
  }
}

export function readsTopic(reader: string): string {
  return `${READS_PREFIX}${topicLevel(reader)}`;
}

export function distanceTopic({ epc, reader, antenna }: Link): string {
  return `${TOPIC_ROOT}distance/${epc}/${topicLevel(reader)}/${antenna}`;
}

export function positionTopic(epc: string): string {
  return `${TOPIC_ROOT}position/${epc}`;
}

export function trackTopic({ epc, reader, antenna }: Link): string {
  return `${TOPIC_ROOT}track/${epc}/${topicLevel(reader)}/${antenna}`;
}

export function trailTopic(epc: string): string {
  return `${TOPIC_ROOT}trail/${epc}`;
}

export function zoneEventTopic(epc: string): string {
  return `${TOPIC_ROOT}event/${epc}`;
}

export function homeAssistantTopic(epc: string): string {
  return `${TOPIC_ROOT}home-assistant/${epc}`;
}

export function calibrationTopic({ reader, antenna }: Omit<Link, 'epc'>): string {
  return `${TOPIC_ROOT}calibration/${topicLevel(reader)}/${antenna}`;
}

export function readerEventTopic(reader: string): string {
  return `${TOPIC_ROOT}reader-event/${topicLevel(reader)}`;
}
