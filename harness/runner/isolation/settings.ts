/** A program to run in a process of its own. */
export interface Program {
  /** For "node", a script and its arguments, to run under the permission model. */
  runtime: "node" | "other";
  argv: string[];
  /** Its own files, and its working folder. */
  directory: string;
  /** What else it must be able to read. */
  reads: string[];
  env?: Record<string, string>;
}

/** The bubblewrap of this machine. */
export interface Sandbox {
  bwrap: string;
  /** Options that older versions lack. */
  limitsTemp: boolean;
  blocksNamespaces: boolean;
  prlimit?: string;
}

/** How the processes of one contest are walled in. */
export interface IsolationSettings {
  /** Absent for `process` isolation. */
  sandbox?: Sandbox;
  /** Paths to keep out of sight even where they lie under a system folder. */
  hidden: string[];
  /** Where the private folders of processes outside a sandbox go. */
  tempRoot: string;
  /** Starts the mark in the environment of every process, by which strays are found. */
  mark: string;
}
