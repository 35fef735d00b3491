// What is exported: a log's ticks, with the dimensions of any members that are asked for.
import type { LoggedTick, LogHeader } from "@sd-logic/log/internal";
import { groupsOf, type Member, memberNamed } from "@sd-logic/log/members";
import { printable } from "@sd-logic/show/text";
import { Unfit } from "./flatten.js";

export interface TickSource {
  readonly header: LogHeader;
  ticks(): AsyncIterable<LoggedTick>;
}

function demandMember(header: LogHeader, name: string): Member {
  const member = memberNamed(header, name);
  if (member?.name === name) return member;
  const forms = groupsOf(header).map((group) => `${group.name}[KEY]`);
  const hint = forms.length > 0 ? `Name one as ${forms.join(" or ")}` : "Its model has no instances";
  throw new Unfit(printable(`the log has no member "${name}". ${hint}.`));
}

/** `log`, with the dimensions of the members `names` after its own. `warn` hears of one that no tick has. */
export function withMembers(log: TickSource, names: readonly string[], warn: (warning: string) => void): TickSource {
  if (names.length === 0) return log;
  const members = [...new Set(names)].map((name) => demandMember(log.header, name));
  const added = members.flatMap(({ dimensions }) => dimensions.filter(({ internal }) => !internal));
  const unseen = new Set(members);
  return {
    header: { ...log.header, dimensions: [...log.header.dimensions, ...added] },
    async *ticks() {
      for await (const entry of log.ticks()) {
        const { values } = entry;
        for (const member of unseen) if (member.rowIn(values) >= 0) unseen.delete(member);
        yield { ...entry, values: [...values, ...added.map(({ valueIn }) => valueIn(values))] };
      }
      for (const { name } of unseen) warn(printable(`no tick of the log has the member ${name}.`));
      unseen.clear();
    },
  };
}
