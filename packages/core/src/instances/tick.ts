// One tick of all the members of an `instances`: who they are, and then their steps.
import { type AnySd, declarationOf } from "../dimension/sd.js";
import { type Message, SdError } from "../errors/sd-error.js";
import type { Frame, Settings } from "../lang/frame.js";
import { View } from "../lang/view.js";
import type { Engine } from "../machine/engine.js";
import { type Plan, planOf } from "../machine/plan.js";
import { ofMember } from "../node/member-name.js";
import { failureOf } from "../node/mutations.js";
import type { Scope, Step } from "../node/step.js";
import type { Definition } from "./body.js";
import { MemberFrame } from "./member-frame.js";
import { demandItems, NOBODY, nextRoster, type Roster } from "./roster.js";
import { bodyRunner } from "./run-body.js";

/** An `instances` at one place in a model. */
interface Placed {
  readonly name: string;
  readonly scope: Scope;
  readonly definition: Definition;
  readonly roster: AnySd;
  readonly steps: readonly Step[];
}

interface Outcome {
  /** The roster and the rows, by their dimensions' names. */
  readonly values: Record<string, unknown>;
  readonly failure: SdError | undefined;
}

/** What all machines of one model share. */
interface Program {
  readonly plan: Plan;
  /** The item's dimension, if the list can stand for its rows as it is, with no step to check each item. */
  readonly unchecked: string | undefined;
  readonly run: (frame: MemberFrame) => void;
}

/** What one machine needs. `view` reads the list. */
interface Prepared {
  readonly program: Program;
  readonly members: MemberFrame;
  readonly view: View;
  /** The last tick's list. Mostly it is this tick's too, and need not be gone through again. */
  list?: unknown;
}

function programOf({ name, definition, steps }: Placed, frame: Frame): Program {
  // A lone `execute` has no plan.
  const { settings, sparse = true } = (frame as Partial<Engine>).plan ?? {};
  const guards = new Map(
    [...(settings?.guards ?? [])].flatMap(([sd, guard]) =>
      definition.locals.has(sd) ? [[`${name}[]/${sd}`, guard] as const] : [],
    ),
  );
  const whole = planOf(steps, { ...frame.settings, keepAll: 0, keep: new Map(), guards }, sparse);
  const [item] = whole.columns.values();
  const isChecked = !item || item.checks.schemas[0] || item.checks.guards[0] || declarationOf(item.sd).copy;
  const plan = isChecked ? whole : { ...whole, steps: steps.slice(1) };
  return { plan, unchecked: isChecked ? undefined : item.sd.name, run: bodyRunner(plan) };
}

/** The error for whatever was thrown in the turn of a member of `name`, in that member's names. */
function memberFailure(name: string, members: MemberFrame, thrown: unknown): SdError {
  const { message, node, sd, tick, cause } = failureOf(members, members.plan.steps[members.at] as Step, thrown);
  const own = (text: string): string => ofMember(text, name, members.member);
  return new SdError(own(message) as Message, { node: node && own(node), sd: sd && own(sd), tick, cause });
}

/** The function that runs a tick. Its view reads the model's dimensions, by the model's names and ticks. */
export function membersTick(placed: Placed): (outside: View) => Outcome {
  const { name, scope, definition } = placed;
  const programs = new WeakMap<Settings, Program>();
  const frames = new WeakMap<Frame, Prepared>();

  function prepare(outside: View): Prepared {
    const { frame } = outside;
    const program = programs.get(frame.settings) ?? programOf(placed, frame);
    programs.set(frame.settings, program);
    const members = new MemberFrame(program.plan, outside, placed.roster);
    const prepared = { program, members, view: new View(frame, name, scope) };
    frames.set(frame, prepared);
    return prepared;
  }

  return (outside) => {
    const { frame } = outside;
    const prepared = frames.get(frame) ?? prepare(outside);
    const { program, members } = prepared;
    const list = definition.of.get(prepared.view);
    const now = scope.timeline?.age(frame) ?? frame.tick;
    const last = members.before<Roster>(placed.roster, scope.stride) ?? NOBODY;
    const isSame = last === members.roster && list === prepared.list && Array.isArray(list) && Object.isFrozen(list);
    const items = isSame ? members.items : demandItems(list);
    const roster = isSame ? last : nextRoster(last, items, definition.key, now, frame.tick);
    // A dimension's value has been frozen already.
    prepared.list = definition.of.form?.is === "value" ? list : frame.protect(list);
    members.begin(roster, items, now);
    if (program.unchecked) members.setRows(program.unchecked, items);
    let failure: SdError | undefined;
    try {
      program.run(members);
    } catch (thrown) {
      failure = memberFailure(name, members, thrown);
    }
    const values: Record<string, unknown> = { [placed.roster.name]: roster };
    for (const sd of program.plan.columns.keys()) values[sd] = members.rowsOf(sd);
    return { values, failure };
  };
}
