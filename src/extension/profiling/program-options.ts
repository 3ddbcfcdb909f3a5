import type { ProfileRequest } from '../../host/node/profile/request';

/** An entry of launch.json. It is read again for each profile. */
export interface EntryChoice {
  name: string;
  /** The URI of its workspace folder. */
  folder: string;
  /** What `${file}` was when it was chosen. */
  activeFile?: string;
  /** Whether the executable is the entry's too, and not only the way to start it. */
  namesProgram?: boolean;
}

/** What the user has chosen for one program. It comes before the entry, which comes before the settings. */
export interface ProgramOptions {
  args?: string[];
  /** The file that is its standard input. */
  input?: string;
  env?: Record<string, string>;
  cwd?: string;
  only?: ProfileRequest['only'];
  buildTask?: string;
  entry?: EntryChoice;
}

export interface ProgramChoice {
  /** The path of an executable, or of the source file that has `main`. */
  file: string;
  options: ProgramOptions;
}
