import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';

export interface CuttableProxy {
  url: string;
  /** Swallows all bytes and tells neither end, as a cut cable does. New connections are refused. */
  cut(): void;
  /** Resets the connections that were cut, and lets new ones through. */
  mend(): void;
  stop(): void;
}

/** A TCP proxy on loopback, in front of a test's own broker. */
export async function startProxy(targetPort: number): Promise<CuttableProxy> {
  const sockets = new Set<Socket>();
  let isCut = false;
  function forward(from: Socket, to: Socket): void {
    sockets.add(from.setNoDelay(true));
    from.on('data', (chunk) => isCut || to.write(chunk));
    from.on('error', () => {}).on('close', () => isCut || to.end());
  }
  function reset(): void {
    for (const socket of sockets) socket.destroy();
    sockets.clear();
  }
  const server = createServer((near) => {
    if (isCut) return void near.destroy();
    const far = connect(targetPort, '127.0.0.1');
    forward(near, far);
    forward(far, near);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `mqtt://127.0.0.1:${(server.address() as AddressInfo).port}`,
    cut() {
      isCut = true;
    },
    mend() {
      reset();
      isCut = false;
    },
    stop() {
      reset();
      server.close();
    },
  };
}
