import { useState } from 'preact/hooks';
import { useAction } from '../../state/use-action';

export interface Draft<T> {
  /** What is being dragged or saved. It stands in for the stored thing on the map. */
  value: T | undefined;
  problem: string | undefined;
  /** The handlers of a `Handle`, from what its place would make of the thing. */
  handlers<At>(make: (at: At) => T): { onDrag(at: At): void; onDrop(at: At): void };
  save(value: T): Promise<void>;
}

/** Shows a change on the map at once, and keeps it there until the server has taken or refused it. */
export function useDraft<T>(store: (value: T) => Promise<unknown>): Draft<T> {
  const [value, setValue] = useState<T>();
  const { problem, run } = useAction();
  async function save(next: T): Promise<void> {
    setValue(next);
    await run(() => store(next));
    setValue((last) => (last === next ? undefined : last));
  }
  return {
    value,
    problem,
    save,
    handlers: (make) => ({ onDrag: (at) => setValue(make(at)), onDrop: (at) => void save(make(at)) }),
  };
}
