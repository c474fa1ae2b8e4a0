// Node 20's V8 optimises the JavaScript around the kernels after a few hundred calls, on every
// worker. That takes a tenth or more of a short run's processor time, and never pays for itself.
// Loops over rows reach a far higher budget within milliseconds.

/** Bytes of bytecode that a function runs before V8 thinks of optimising it. */
const BUDGET = { usual: 67_584, raised: 1_500_000 };

/** Later versions of V8 have no such flag, and a cheaper compiler for such code. */
const isOurs = () =>
  process.versions.v8.startsWith('11.3.') &&
  !process.execArgv.some((flag) => /^--interrupt.budget=/.test(flag));

let booting = 0;
let isRaised = false;

function setBudget(budget: number): void {
  if (!isOurs()) return;
  process.getBuiltinModule('node:v8').setFlagsFromString(`--interrupt-budget=${budget}`);
}

/**
 * Raises the process's budget once `started` settles. It is the usual one while any thread boots,
 * because V8 refuses bytecode that was stored under other flags.
 */
export function raiseBudgetAfter(started: Promise<void>): void {
  if (isRaised) setBudget(BUDGET.usual);
  isRaised = false;
  booting++;
  void started.then(() => {
    if (--booting > 0) return;
    setBudget(BUDGET.raised);
    isRaised = true;
  });
}
