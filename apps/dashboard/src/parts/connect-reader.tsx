import type { Layout } from '@tagrange/contract';
import { RadioTower } from 'lucide-preact';
import type { JSX } from 'preact';
import { useLayout } from '../state/layout';
import { linkTo } from '../state/route';
import { Empty } from './notice';

const OPEN_BROKER = `mqtt:
  host: 0.0.0.0
  username: reader
  password: \${MQTT_PASSWORD}`;

function Destination({ broker }: { broker: Layout['broker'] }): JSX.Element {
  const isLocal = broker.embedded && broker.loopbackOnly;
  return (
    <>
      <dl class="settings">
        <dt>Broker</dt>
        <dd>
          <code>{broker.host ?? 'this server’s address'}</code>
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
              {broker.embedded ? 'mqtt.username and mqtt.password from the config' : 'One that your broker accepts'}
            </dd>
          </>
        )}
      </dl>
      {isLocal && (
        <>
          <p class="muted">
            The broker now listens on this machine only. For a reader on the network, put this in{' '}
            <code>tagrange.yaml</code>, set that variable to a password, restart, and give the reader this machine’s
            address and that login.
          </p>
          <pre>{OPEN_BROKER}</pre>
        </>
      )}
    </>
  );
}

/** What an empty install shows. */
export function ConnectReader({ rejected = 0 }: { rejected?: number }): JSX.Element {
  return (
    <section class="card connect">
      <Empty Icon={RadioTower} title="Connect a reader">
        <p class="muted">No tag has been read yet. This page changes as soon as one is.</p>
        {rejected > 0 && (
          <p>
            <a href={linkTo('health')}>Messages are arriving but were rejected. See why.</a>
          </p>
        )}
      </Empty>
      <ol class="steps">
        <li>
          <h3>Point the reader’s MQTT output here</h3>
          <Destination broker={useLayout().broker} />
        </li>
        <li>
          <h3>Have it report every read, with phase and frequency</h3>
          <dl class="settings">
            <dt>Impinj</dt>
            <dd>
              Turn on <code>phaseAngle</code> and <code>frequency</code>, and set <code>reportingIntervalSeconds</code>{' '}
              to 0.
            </dd>
            <dt>Zebra</dt>
            <dd>
              Add <code>PHASE</code> and <code>CHANNEL</code> to <code>tagMetaData</code>, and set the{' '}
              <code>reportFilter</code> duration to 0.
            </dd>
            <dt>Others</dt>
            <dd>
              See <code>docs/readers</code> in the package.
            </dd>
          </dl>
        </li>
        <li>
          <h3>Put a tag in front of the antenna, and fetch a tape measure</h3>
          <p class="muted">
            <a href={linkTo('calibrate')}>Calibrate</a> takes you through the rest. No reader at hand?{' '}
            <code>tagrange demo</code> runs a simulated room.
          </p>
        </li>
      </ol>
    </section>
  );
}
