/** Which of the library's routines stands for a family, in a precision and through an interface. */
import type { Letter } from '../../../matgen/matrix/precision.ts';
import { Caller } from '../../call/caller.ts';
import type { Watch } from '../../call/guarded-call.ts';
import { type Abi, fortran, inAbi } from '../../signature/abi.ts';
import { type Routine, routineOf } from '../../signature/routine.ts';
import type { Signature } from '../../signature/signature.ts';
import type { Target } from '../../targets/common/target.ts';
import type { Plan } from '../plan/plan.ts';
import type { Judge } from './judge.ts';
import { isUnderTest } from './verdicts.ts';

export interface Binding {
  readonly caller: Caller;
  readonly expect: Judge;
}

export class Bindings {
  /** The routines that were wanted, and that the library lacks. */
  readonly missing = new Set<string>();
  private readonly made = new Map<Routine, Binding>();
  private readonly tables = new Map<string, Map<Signature, Binding | null>>();
  private table = new Map<Signature, Binding | null>();
  private letter: Letter = 'd';
  private abi = fortran;

  constructor(
    private readonly target: Target,
    private readonly plan: Plan,
    private readonly watch: Watch,
    private readonly judgeOf: (name: string) => Judge,
  ) {}

  choose(letter: Letter, abi: Abi): void {
    const key = `${letter} ${abi.name} ${abi.layout}`;
    this.table = this.tables.get(key) ?? new Map();
    this.tables.set(key, this.table);
    [this.letter, this.abi] = [letter, abi];
  }

  /** Under a C interface a routine that is only used on the way is Fortran's, where the library has that. */
  private routineFor(signature: Signature): Routine | undefined {
    const family = inAbi(signature, this.abi);
    const [own, plain] = [family && routineOf(family, this.letter), routineOf(signature, this.letter)];
    const candidates = own && isUnderTest(this.plan, own.name) ? [own] : [plain, own];
    const found = candidates.find((routine) => routine && this.target.has(routine.name));
    if (!found && candidates[0] && !signature.optional) this.missing.add(candidates[0].name);
    return found;
  }

  of(signature: Signature): Binding | undefined {
    let binding = this.table.get(signature);
    if (binding === undefined) {
      const routine = this.routineFor(signature);
      binding = routine
        ? (this.made.get(routine) ?? {
            caller: new Caller(routine, this.target, this.watch),
            expect: this.judgeOf(routine.name),
          })
        : null;
      if (routine && binding) this.made.set(routine, binding);
      this.table.set(signature, binding);
    }
    return binding ?? undefined;
  }
}
