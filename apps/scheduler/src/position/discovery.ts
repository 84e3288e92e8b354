/** The messages of https://www.home-assistant.io/integrations/mqtt/#mqtt-discovery, one for each entity. */
import { type Antenna, homeAssistantTopic, STATUS_TOPIC } from '@tagrange/contract';
import type { Settings } from '@tagrange/settings';
import { antennaKey } from './tag-state';

export const HEARTBEAT_S = 60;

interface Entity {
  component: 'sensor' | 'binary_sensor';
  key: string;
  name: string;
  /** A Jinja expression. JSON's null renders as None, which Home Assistant takes for unknown. */
  value: string;
  more?: object;
}

const METRES = {
  device_class: 'distance',
  unit_of_measurement: 'm',
  state_class: 'measurement',
  suggested_display_precision: 2,
};

const PRESENT: Entity = {
  component: 'binary_sensor',
  key: 'present',
  name: 'Present',
  value: "'ON' if value_json.present else 'OFF'",
  more: { device_class: 'presence' },
};
const ZONE: Entity = { component: 'sensor', key: 'zone', name: 'Zone', value: 'value_json.zone' };
const POSITION: Entity[] = [
  { component: 'sensor', key: 'x', name: 'X', value: 'value_json.xM', more: METRES },
  { component: 'sensor', key: 'y', name: 'Y', value: 'value_json.yM', more: METRES },
];

function distanceEntity(antenna: Antenna): Entity {
  const key = antennaKey(antenna);
  const name = `Distance from ${antenna.reader} ${antenna.antenna}`;
  const value = `value_json.distances.get('${key}', {}).get('distanceM')`;
  return { component: 'sensor', key: `distance_${key}`, name, value, more: METRES };
}

/** A named tag's retained discovery payloads, by topic. */
export function discoveryMessages(
  settings: Settings,
  tag: Settings['tags'][number],
  heardBy: Antenna[],
): Map<string, string> {
  const placed = settings.readers.flatMap(({ antennas }) => antennas).filter(({ positionM }) => positionM);
  const entities = [
    PRESENT,
    ...(settings.zones.length > 0 ? [ZONE] : []),
    ...(placed.length > 1 ? POSITION : []),
    ...heardBy.map(distanceEntity),
  ];
  const deviceId = `tagrange_${tag.epc}`;
  return new Map(
    entities.map(({ component, key, name, value, more }) => [
      `${settings.homeAssistant.discoveryPrefix}/${component}/${deviceId}_${key}/config`,
      JSON.stringify({
        name,
        unique_id: `${deviceId}_${key}`,
        state_topic: homeAssistantTopic(tag.epc),
        value_template: `{{ ${value} }}`,
        availability_topic: STATUS_TOPIC,
        // The status can stay online through another process, while the one that publishes positions is gone.
        expire_after: 3 * HEARTBEAT_S,
        ...more,
        device: { identifiers: [deviceId], name: tag.name, model: 'RFID tag', serial_number: tag.epc },
        origin: { name: 'tagrange' },
      }),
    ]),
  );
}
