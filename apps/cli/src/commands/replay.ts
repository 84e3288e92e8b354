import { UsageError } from '@tagrange/contract';
import type { Command } from 'commander';
import { examples } from '../options';
import { withRecordingFlags } from '../recordings/flags';

function parseSpeed(text: string): number {
  const speed = Number(text);
  if (speed > 0 && Number.isFinite(speed)) return speed;
  throw new UsageError(`--speed takes a number above 0, not ${JSON.stringify(text)}.`);
}

export function replayCommand(program: Command): void {
  const command = program
    .command('replay')
    .description('publish a recording over MQTT, as a reader would')
    .argument('<file>')
    .requiredOption('--broker <url>', 'the broker, like mqtt://127.0.0.1:1883')
    .option('--speed <factor>', '1 is the recorded pace (default: up to 20,000 reads a second)', parseSpeed);
  withRecordingFlags(command)
    .addHelpText(
      'after',
      examples(
        'tagrange replay monday.csv --broker mqtt://127.0.0.1:1883',
        'tagrange replay monday.csv --broker mqtt://127.0.0.1:1883 --speed 1 --reader dock',
      ),
    )
    .action(async (path: string) => {
      const { replayFile } = await import('../recordings/replay-file');
      await replayFile(path, command.optsWithGlobals());
    });
}
