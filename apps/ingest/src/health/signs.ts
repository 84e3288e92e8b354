/** What a message without reads says of its reader. */
import { NOTICE_KINDS } from '@tagrange/llrp';
import { z } from 'zod';

const LONGEST_SIGN_BYTES = 8192;
/** A last will, as bare text or as the value of a key. */
const FAREWELL =
  /^\s*"?(offline|disconnected|connection lost)"?\s*$|"(status|state)"\s*:\s*"(offline|disconnected|connection lost)"/i;
const LEFT = 'It has lost its connection to the broker. Check its power and its network.';

const sentence = z.string().max(1000);
const connectionSchema = z.object({
  fault: sentence.nullable(),
  unplugged: z.array(z.int()),
  notices: z.array(z.object({ kind: z.enum(NOTICE_KINDS), message: sentence })),
});
export type ConnectionState = z.infer<typeof connectionSchema>;

/** Without a fault, it is a sign of life. */
export interface Sign extends ConnectionState {
  reader: string;
}

/** The state of an LLRP connection travels beside its reads, so a bridge's shows just as one in `serve` does. */
export function heartbeatOf(llrp: ConnectionState): string {
  return JSON.stringify({ type: 'heartbeat', llrp });
}

function connectionIn(text: string): ConnectionState | undefined {
  try {
    return connectionSchema.safeParse(JSON.parse(text).llrp).data;
  } catch {
    return undefined;
  }
}

export function signOf(reader: string, payload: Buffer): Sign {
  const text = payload.toString('utf8', 0, LONGEST_SIGN_BYTES);
  const connection = text.includes('"llrp"') ? connectionIn(text) : undefined;
  return { reader, ...(connection ?? { fault: FAREWELL.test(text) ? LEFT : null, unplugged: [], notices: [] }) };
}
