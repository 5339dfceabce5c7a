import { spawnSync } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import { messageOf } from '../diagnostics/caught.js';
import { JjzError } from '../diagnostics/diagnostic.js';
import { loadOptional, resolveOptional } from './optional.js';

type EasyMidi = typeof import('easymidi');

const ALSA_SEQUENCER = '/dev/snd/seq';

/** easymidi, once it is known to work. */
export function midiSystem(): EasyMidi {
  const easymidi = loadOptional('easymidi', 'a MIDI port') as EasyMidi;
  if (process.platform === 'linux' && !hasSequencer() && !worksElsewhere()) {
    throw new JjzError(
      `there are no MIDI ports, as the ALSA sequencer ${ALSA_SEQUENCER} is missing or closed to you: ` +
        'run sudo modprobe snd-seq, and join the group audio',
    );
  }
  return easymidi;
}

function hasSequencer(): boolean {
  try {
    accessSync(ALSA_SEQUENCER, constants.R_OK | constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** Tried in another process, because ALSA prints on standard error when it fails. */
function worksElsewhere(): boolean {
  const path = resolveOptional('easymidi', 'a MIDI port');
  const isPreload = (flag = ''): boolean => /^(?:-r|--require|--import)$/.test(flag);
  const preloads = process.execArgv.filter((flag, at, all) => isPreload(flag.split('=')[0]) || isPreload(all[at - 1]));
  const args = [...preloads, '--input-type=commonjs', '-e', 'require(process.argv[1]).getOutputs()', path];
  return spawnSync(process.execPath, args, { stdio: 'ignore', timeout: 5000 }).status === 0;
}

/** Runs a call into the native library, whose errors are plain ones. */
export function natively<Result>(action: string, call: () => Result): Result {
  try {
    return call();
  } catch (error) {
    throw new JjzError(`cannot ${action}: ${messageOf(error)}`);
  }
}
