/** Which topics carry reads, and whose they are. */
import { covers, widestFilters } from '@tagrange/broker';
import { READS_PREFIX, readerOfTopic } from '@tagrange/contract';
import type { Settings } from '@tagrange/settings';

const REMEMBERED_TOPICS = 10_000;

export function readFilters({ mqtt, readers }: Settings): string[] {
  return widestFilters([`${READS_PREFIX}#`, ...mqtt.topics, ...readers.flatMap(({ topic }) => topic ?? [])]);
}

/** A reader's own topic in the config comes first, and an exact one before one with wildcards. */
export function readerFinder({ readers }: Settings): (topic: string) => string | undefined {
  const found = new Map<string, string | undefined>();
  return (topic: string): string | undefined => {
    if (found.has(topic)) return found.get(topic);
    const name =
      readers.find((reader) => reader.topic === topic)?.name ??
      readerOfTopic(topic) ??
      readers.find((reader) => reader.topic !== undefined && covers(reader.topic, topic))?.name;
    if (found.size >= REMEMBERED_TOPICS) found.clear();
    if (topic.length < 1000) found.set(topic, name);
    return name;
  };
}
