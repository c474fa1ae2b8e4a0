// Node 20's V8 optimises the JavaScript around the kernels after a few hundred calls, on every
// worker. That takes a tenth or more of a short run's processor time, and never pays for itself.
// Loops over rows reach a far higher budget within milliseconds. In a process that runs one job after
// another, that JavaScript does pay for V8's plain compiler, which is then given each function at its first call.

/** Bytes of bytecode that a function runs before V8 thinks of optimising it. */
const BUDGET = { usual: 67_584, raised: 1_500_000 };

/** Later versions of V8 have no such flag, and a cheaper compiler for such code. */
const isOurs = () =>
  process.versions.v8.startsWith('11.3.') &&
  !process.execArgv.some((flag) => /^--interrupt.budget=/.test(flag));

const IN_BATCHES =
  '--baseline-batch-compilation --interrupt-budget-factor-for-feedback-allocation=8';
const AT_ONCE =
  '--no-baseline-batch-compilation --interrupt-budget-factor-for-feedback-allocation=0';
/** V8 optimises functions up to this size sooner than others. */
const early = (bytes: number) => `--max-bytecode-size-for-early-opt=${bytes}`;

const COMPILING = {
  usual: `${IN_BATCHES} ${early(81)}`,
  oneRun: `${IN_BATCHES} ${early(0)}`,
  manyRuns: `${AT_ONCE} ${early(81)}`,
};

/** V8 refuses bytecode that was stored under other flags, so these hold while any thread boots. */
const USUAL = `--interrupt-budget=${BUDGET.usual} --parallel-scavenge ${COMPILING.usual}`;
const forKernels = () =>
  `--interrupt-budget=${BUDGET.raised} --parallel-scavenge ${expectsManyRuns ? COMPILING.manyRuns : COMPILING.oneRun}`;
/**
 * A user's JavaScript is many small functions, which do pay for optimising. It also makes much garbage, and
 * its worker would wait for collector threads that find no free core.
 */
const FOR_USER_CODE = `--interrupt-budget=${BUDGET.usual} --no-parallel-scavenge ${COMPILING.usual}`;

let booting = 0;
let expectsManyRuns = false;
let userCodeRuns = 0;
let current = USUAL;

function setFlags(): void {
  const wanted = booting > 0 ? USUAL : userCodeRuns > 0 ? FOR_USER_CODE : forKernels();
  if (wanted === current || !isOurs()) return;
  process.getBuiltinModule('node:v8').setFlagsFromString((current = wanted));
}

/** Raises the process's budget once `started` settles. */
export function raiseBudgetAfter(started: Promise<void>): void {
  booting++;
  setFlags();
  void started.then(() => {
    booting--;
    setFlags();
  });
}

/** It counts from when the next thread has started. */
export function tuneForManyRuns(): void {
  expectsManyRuns = true;
}

/** Suits V8 to users' own JavaScript, until the function that this gives is called. */
export function tuneForUserCode(): () => void {
  userCodeRuns++;
  setFlags();
  return () => {
    userCodeRuns--;
    setFlags();
  };
}
