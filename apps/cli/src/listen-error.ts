import { UserError } from '@tagrange/contract';

/** One sentence for a server that could not listen. Any other error is returned as it is. */
export function listenError(
  error: unknown,
  protocol: 'mqtt' | 'http',
  { host, port }: { host: string; port: number },
): unknown {
  const { code, syscall } = error as NodeJS.ErrnoException;
  if (syscall !== 'listen' && syscall !== 'getaddrinfo') return error;
  const name = protocol.toUpperCase();
  if (code === 'EADDRINUSE') {
    const other = protocol === 'mqtt' ? ', or use the broker that is there with --broker' : '';
    return new UserError(`The ${name} port ${port} is already in use; pick another with --${protocol}-port${other}.`);
  }
  if (code === 'EACCES') {
    return new UserError(`This user may not listen on port ${port}; pick another with --${protocol}-port.`);
  }
  return new UserError(`${protocol}.host is ${host}, which is not an address of this machine.`);
}
