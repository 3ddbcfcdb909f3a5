import { Command, CommanderError, Option } from 'commander';
import { version } from '../../package.json';
import { problemsOf } from '../base/problem';
import { fileError } from '../node/file-errors';
import { FORMAT_NAMES } from '../trace/formats';
import { checkCommand } from './check-command';
import { convertCommand } from './convert-command';
import { runCommand } from './run-command';
import { ExitStatus, printProblems } from './terminal';

const formatOption = () => new Option('--format <name>', 'read the trace as this format').choices(FORMAT_NAMES);
const collect = (value: string, earlier: string[] = []) => [...earlier, value];

const program = new Command('hitmap')
  .description('Simulates caches on a memory trace, and says why each miss happened.')
  .version(version)
  .showHelpAfterError('Add --help for usage.')
  .exitOverride();

program
  .command('run')
  .description('simulate a trace')
  .argument('<config>', 'a *.hitmap.yaml file, or an XML config')
  .argument('[trace]', 'a trace, plain or gzip, or - for standard input (default: the one that the config names)')
  .option('--json', 'print the report as JSON')
  .option('--log <file>', 'write the outcome of every record, one JSON object a line')
  .option('--set <key=value>', 'change a config value, as in caches.L1D.ways=4; may be repeated', collect)
  .addOption(formatOption())
  .action(runCommand);

program
  .command('check')
  .description('print the problems that the editor would show')
  .argument('<file...>', 'configs and traces')
  .addOption(formatOption())
  .action(checkCommand);

program
  .command('convert')
  .description('rewrite an XML config as YAML')
  .argument('<file>', 'a config whose root is <simulator>')
  .option('-o, --output <file>', 'write here, and not to standard output')
  .action(convertCommand);

function fail(error: unknown): void {
  if (!(error instanceof CommanderError)) printProblems(problemsOf(error));
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? ExitStatus.Success : ExitStatus.BadInput;
}

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may close the pipe once it has seen enough.
  if (error.code !== 'EPIPE') fail(fileError(error, 'standard output'));
});
// Exiting, and not dying of the signal, lets unfinished output files be removed.
process.once('SIGINT', () => process.exit(130)).once('SIGTERM', () => process.exit(143));

program.parseAsync().catch(fail);
