/** Whether the MQTT `filter` matches a topic, or everything that a narrower filter does. */
export function covers(filter: string, topicOrFilter: string): boolean {
  // The usual case, which every read takes, needs no splitting.
  if (filter.endsWith('#') && topicOrFilter.startsWith(filter.slice(0, -1))) return true;
  const wanted = filter.split('/');
  const levels = topicOrFilter.split('/');
  for (const [index, level] of wanted.entries()) {
    if (level === '#') return true;
    if (index >= levels.length || levels[index] === '#' || (level !== '+' && level !== levels[index])) return false;
  }
  return wanted.length === levels.length;
}

/** The filters that no other covers. A broker may send a message once for each filter that matches it. */
export function widestFilters(filters: string[]): string[] {
  const distinct = [...new Set(filters)];
  return distinct.filter((filter) => !distinct.some((other) => other !== filter && covers(other, filter)));
}
