import type { RunSettings } from '../run-settings.ts';
import type { RunState } from '../run-state/index.ts';

export interface Finding {
  /** The kind of finding, such as `skew`. A run has at most one of each. */
  code: string;
  title: string;
  /** The measurements behind it, as sentences. */
  evidence: string;
  /** The wall time concerned, and what that time was: "waiting for one task". */
  ms: number;
  spent: string;
  stage?: number;
  /** Settings that may help, to be tried in a comparison. */
  remedy?: { label: string; settings: RunSettings };
}

export interface FinishedRun {
  state: RunState;
  settings: RunSettings;
  /** It ran a script or a program in the sandbox. */
  sandboxed?: boolean;
  /** A program sets its own partitions and caches, and may run one stage many times. */
  isProgram?: boolean;
}

/** Gives every instance that it sees. The weightiest is kept. */
export type Rule = (run: FinishedRun) => Finding[];
