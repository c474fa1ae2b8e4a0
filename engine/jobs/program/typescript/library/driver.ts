// The library's side of a driver: what RDDs and their context share.
import type { Unit } from '../../language.ts';
import type { DriverRequest, DriverStart, JobOutput } from '../../protocol.ts';
import type { Work } from './calls.ts';
import { CodeDialect, type SharedVariables } from './code.ts';
import { ProgramError, shown, type Answer, type Link, type Piece } from './link.ts';
import { Packer, type Batch } from './records.ts';
import type { Accumulator, Broadcast } from './shared-variables.ts';

export interface Job {
  step: number;
  name: string;
  work: Work;
  partitions?: number[];
  output?: JobOutput;
}

export class Driver implements SharedVariables {
  readonly dialect: CodeDialect;
  readonly packer: Packer;
  readonly broadcasts = new Map<number, Broadcast<unknown>>();
  readonly accumulators = new Map<number, Accumulator<unknown>>();
  private readonly told = new Set<string>();
  private ids = 0;

  constructor(
    units: Unit[],
    private readonly link: Link,
    readonly start: DriverStart,
  ) {
    this.dialect = new CodeDialect(units, link, this);
    this.packer = new Packer(this.dialect);
    this.dialect.onAssign = (name, line) =>
      this.notice(
        `The function at line ${line} assigns \`${name}\`. Each task changes its own copy, ` +
          'which the driver never sees. To count across tasks, use an accumulator.',
      );
  }

  notice(message: string): void {
    if (!this.told.has(message)) this.ask({ op: 'notice', message });
    this.told.add(message);
  }

  newId(): number {
    return this.ids++;
  }

  broadcast(id: number): Broadcast<unknown> {
    return this.broadcasts.get(id)!;
  }

  accumulator(id: number): Accumulator<unknown> {
    return this.accumulators.get(id)!;
  }

  ask(request: DriverRequest, parts?: Piece[]): Answer {
    const answer = this.link.ask(request, parts);
    if (answer.error) throw new ProgramError(answer.error.message, undefined, answer.error);
    return answer;
  }

  code(work: Work): Piece {
    return this.packer.graph(work, 'The method was given');
  }

  /** Gives the records that the job's work made of each partition. */
  run({ work, output = { kind: 'chunks' }, ...job }: Job): Batch[] {
    const request = { op: 'run', ...job, line: work.line, output } as const;
    const { value, parts } = this.ask(request, [this.code(work)]);
    let at = 0;
    const written = (value as number[]).map((count) =>
      parts.slice(at, (at += count)).flatMap((piece) => this.packer.unpack(piece)),
    );
    for (const piece of parts.slice(at))
      for (const [id, more] of this.packer.unpack<[number, unknown][]>(piece))
        this.accumulator(id).merge(more);
    this.showAccumulators();
    return written;
  }

  showAccumulators(): void {
    const changed = [...this.accumulators.values()].filter(({ isChanged }) => isChanged);
    for (const accumulator of changed) accumulator.isChanged = false;
    const values = changed.map(({ id, name, total }) => ({ id, name, value: shown(total) }));
    if (values.length > 0) this.ask({ op: 'accumulators', values });
  }
}
