import type { Compilable, CompiledQuery } from 'kysely';
import type { Queries } from '../engine/database';

/** Stands in a query for one of its arguments. */
class Slot {
  constructor(readonly name: string) {}
}

const slots = new Proxy({}, { get: (_, name: string) => new Slot(name) });

/**
 * For a query that every fit runs, since building it costs more than running it. `build` is called once an engine,
 * with stand-ins for the arguments: it may pass them on as values, and must not compute with them or look at them.
 *
 *     const named = compiledOnce((queries, { id }: { id: number }) => queries.selectFrom('links').where('id', '=', id));
 *     await named(queries, { id: 7 });
 */
export function compiledOnce<Arguments extends object, Row>(
  build: (queries: Queries, values: Arguments) => Compilable<Row>,
): (queries: Queries, values: Arguments) => Promise<Row[]> {
  const byEngine = new WeakMap<object, CompiledQuery<Row>>();
  return async (queries, values) => {
    const { adapter } = queries.getExecutor();
    const query = byEngine.get(adapter) ?? build(queries, slots as Arguments).compile();
    byEngine.set(adapter, query);
    const parameters = query.parameters.map((value) =>
      value instanceof Slot ? values[value.name as keyof Arguments] : value,
    );
    return (await queries.executeQuery<Row>({ ...query, parameters })).rows;
  };
}
