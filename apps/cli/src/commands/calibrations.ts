import { type StoredCalibration, type StoredRoom, UsageError, UserError } from '@tagrange/contract';
import type { Site } from '@tagrange/site';
import type { Command } from 'commander';
import { type AntennaFlags, withAntennaFlags } from '../link-flags';
import { examples, type GlobalOptions, wholeNumber } from '../options';
import { print } from '../output';
import { calibrationsView } from '../views/calibration';
import { followsFromRoom, roomsView } from '../views/room';
import { antennaName } from '../views/words';

type Flags = GlobalOptions & AntennaFlags & { room?: boolean };

const NONE = 'No calibration was found. "tagrange refit" fits one.';
const NO_ROOM = 'The room has no model. Record a spot or set room.selfCalibrate, then run "tagrange refit".';

async function list(options: Flags): Promise<void> {
  const { askSite } = await import('../open-site');
  await askSite(options, async ({ calibrating }) => {
    if (options.room) {
      const rooms = await calibrating.rooms.list();
      return print(options, rooms, () => (rooms.length > 0 ? roomsView(rooms) : NO_ROOM));
    }
    const all = await calibrating.calibrations({ reader: options.reader, antenna: options.antenna });
    print(options, all, () => (all.length > 0 ? calibrationsView(all) : NONE));
  });
}

async function rollBack(
  { calibrating }: Site,
  { reader, antenna, room }: Flags,
): Promise<StoredCalibration | StoredRoom> {
  if (room) return calibrating.rooms.rollBack();
  const inForce = await calibrating.calibrations({ reader, antenna, inForce: true });
  if (inForce.length === 1) return calibrating.rollBack(inForce[0]);
  const isRoomAlone = inForce.every(followsFromRoom);
  const hasRoom = (await calibrating.rooms.list({ limit: 1 })).length > 0;
  if (hasRoom && isRoomAlone && (reader ?? antenna) === undefined) return calibrating.rooms.rollBack();
  if (inForce.length === 0) throw new UserError(NONE);
  const flags = hasRoom ? '--reader and --antenna, or --room' : '--reader and --antenna';
  throw new UsageError(`${inForce.length} antennas are calibrated. Say which with ${flags}.`);
}

async function putInForce(
  options: Flags,
  choose: (site: Site) => Promise<StoredCalibration | StoredRoom>,
): Promise<void> {
  const { askSite } = await import('../open-site');
  const chosen = await askSite(options, choose);
  print(options, chosen, () =>
    'reader' in chosen
      ? `Calibration ${chosen.id} is now in force for ${antennaName(chosen)}.`
      : `Room model ${chosen.id} is now in force.`,
  );
}

export function calibrationsCommand(program: Command): void {
  const command = program.command('calibrations').description('list calibrations, or go back to an earlier one');
  withAntennaFlags(command)
    .option('--room', "the room's model, which calibrates all placed antennas together")
    .addHelpText(
      'after',
      examples(
        'tagrange calibrations',
        'tagrange calibrations --room',
        'tagrange calibrations rollback --reader dock --antenna 2',
        'tagrange calibrations use 7',
      ),
    )
    .action(() => list(command.optsWithGlobals()));
  command
    .command('rollback')
    .description('go back to the calibration before the one in force')
    .addHelpText(
      'after',
      examples('tagrange calibrations rollback --reader dock --antenna 2', 'tagrange calibrations rollback --room'),
    )
    .action(() => putInForce(command.optsWithGlobals(), (site) => rollBack(site, command.optsWithGlobals())));
  command
    .command('use')
    .description('put any listed calibration in force')
    .argument('<id>', 'from the list', wholeNumber('The id', 1, 2 ** 31 - 1))
    .addHelpText('after', examples('tagrange calibrations use 7', 'tagrange calibrations use 3 --room'))
    .action((id: number) => {
      const options = command.optsWithGlobals<Flags>();
      return putInForce(options, ({ calibrating }) =>
        options.room ? calibrating.rooms.use(id) : calibrating.useCalibration(id),
      );
    });
}
