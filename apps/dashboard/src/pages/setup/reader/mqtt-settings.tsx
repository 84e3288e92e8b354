import type { JSX } from 'preact';
import { Card } from '../../../parts/card';
import { layout } from '../../../state/layout';

const OPEN_BROKER = `export TAGRANGE_MQTT_USERNAME=reader
export TAGRANGE_MQTT_PASSWORD='a password of your own'
tagrange serve --mqtt-host 0.0.0.0`;

export function MqttSettings(): JSX.Element {
  const { broker, addresses } = layout();
  const hosts = broker.host ? [broker.host] : addresses;
  return (
    <Card
      title="Or have it publish over MQTT"
      hint="For an Impinj R700 or a Zebra FX. Paste these into the reader’s own settings."
    >
      <dl class="settings">
        <dt>Broker</dt>
        <dd class="actions">
          {hosts.length === 0 ? 'This server’s address' : hosts.map((host) => <code key={host}>{host}</code>)}
        </dd>
        <dt>Port</dt>
        <dd>
          <code>{broker.port}</code>
        </dd>
        <dt>Topic</dt>
        <dd>
          <code>tagrange/reads/dock</code> <span class="muted">where “dock” is your name for the reader</span>
        </dd>
        <dt>QoS</dt>
        <dd>
          <code>1</code>
        </dd>
        {broker.needsLogin && (
          <>
            <dt>Login</dt>
            <dd>
              {broker.embedded ? 'The MQTT user name and password of this server' : 'One that your broker accepts'}
            </dd>
          </>
        )}
        <dt>Impinj</dt>
        <dd>
          Turn on <code>phaseAngle</code> and <code>frequency</code>, and set <code>reportingIntervalSeconds</code> to
          0.
        </dd>
        <dt>Zebra</dt>
        <dd>
          Add <code>PHASE</code> and <code>CHANNEL</code> to <code>tagMetaData</code>, and set the{' '}
          <code>reportFilter</code> duration to 0.
        </dd>
        <dt>Others</dt>
        <dd>
          See <code>docs/readers</code> in the package, which also says how a reader posts over HTTP.
        </dd>
      </dl>
      {broker.embedded && broker.loopbackOnly && (
        <>
          <small class="muted">
            The broker listens on this machine only. To let in a reader from the network, start tagrange like this:
          </small>
          <pre>{OPEN_BROKER}</pre>
        </>
      )}
    </Card>
  );
}
