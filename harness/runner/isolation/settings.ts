/** The bubblewrap of this machine. */
export interface Sandbox {
  bwrap: string;
  /** Options that older versions lack. */
  limitsTemp: boolean;
  blocksNamespaces: boolean;
  prlimit?: string;
}

/** How the processes of one contest are isolated. */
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
