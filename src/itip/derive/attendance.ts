import type { Entry, EntryFields, PersonInput } from '../../ical/index.js';
import { spend } from '../../mail-budget.js';
import { addressKey, type Owner } from '../owner.js';
import { OWNER } from '../state/merge.js';
import type { Answer, StateParts } from '../state/parts.js';
import { Answers } from './answers.js';
import type { Plan } from './plan.js';
import { speaksForOrganizer } from './replay.js';

/** RFC 6638 §3.2.9: the invitation could not be delivered. */
const UNDELIVERED = '5.1';

export const UNANSWERED = { partstat: 'NEEDS-ACTION', delegatedTo: [], comment: null } as const;

type AttendeeInput = Exclude<PersonInput, string>;

/** Writes the answers that hold into the attendees of an entry. */
export class Attendance {
  readonly answers: Answers;
  readonly #owner: Owner;
  readonly #isOrganizer: boolean;
  readonly #undelivered: ReadonlySet<string>;

  constructor(parts: StateParts, plan: Plan, owner: Owner) {
    this.answers = new Answers(parts, plan);
    this.#owner = owner;
    this.#isOrganizer = isOrganizedBy(owner, parts);
    this.#undelivered = new Set(parts.undelivered);
  }

  applyTo(entry: Entry): Entry {
    spend(20 + 4 * entry.attendees.length);
    const ownAnswer = this.#isOrganizer ? undefined : this.answers.for(OWNER, entry);
    // An answer names the alias that it was given under, which whoever reads the event may not know.
    const answering = () => ownAnswer && entry.attendees.find((one) => addressKey(one) === addressKey(ownAnswer));
    const own = this.#isOrganizer ? undefined : (this.#owner.attendeeIn(entry) ?? answering());
    // The owner of a forwarded invitation appears once they have answered.
    const unlisted = own ? undefined : ownAnswer && { address: ownAnswer.address };
    const attendees: AttendeeInput[] = unlisted ? [...entry.attendees, unlisted] : [...entry.attendees];
    const given: (Answer | undefined)[] = [];
    let listed: Set<string> | undefined;
    for (const [index, attendee] of attendees.entries()) {
      const isOwner = attendee === unlisted || (own !== undefined && addressKey(attendee) === addressKey(own));
      const answer = isOwner ? ownAnswer : this.answers.for(addressKey(attendee), entry);
      attendees[index] = this.#withStatus(attendee, answer, isOwner);
      if (answer !== undefined || !this.#isOrganizer || !this.#owner.is(attendee.address)) given.push(answer);
      for (const address of answer?.delegatedTo ?? []) {
        listed ??= new Set(attendees.map(addressKey));
        if (!listed.has(addressKey({ address })) && !this.answers.wasTakenOff(addressKey({ address }), entry))
          attendees.push({ address, role: attendee.role, rsvp: true, delegatedFrom: [attendee.address] });
        listed.add(addressKey({ address }));
      }
    }
    if (attendees.every((attendee, index) => attendee === entry.attendees[index])) return entry;
    const progress = entry.type === 'VTODO' ? progressOf(this.#isOrganizer ? given : [ownAnswer]) : {};
    return entry.with({ attendees, ...progress });
  }

  #withStatus(attendee: AttendeeInput, answer: Answer | undefined, isOwner: boolean): AttendeeInput {
    if (answer !== undefined) {
      const { name, partstat, delegatedTo, comment } = answer;
      return { ...attendee, name: attendee.name ?? name, partstat, delegatedTo, comment };
    }
    // Processing mail never answers for the owner (RFC 9671 §4).
    if (isOwner) return attendee.partstat === 'NEEDS-ACTION' ? attendee : { ...attendee, ...UNANSWERED };
    const hasBounced =
      this.#undelivered.size > 0 &&
      this.#undelivered.has(addressKey(attendee)) &&
      !this.answers.hasAnyFrom(addressKey(attendee));
    return hasBounced ? { ...attendee, scheduleStatus: UNDELIVERED } : attendee;
  }
}

/** Anyone can write the owner's address as ORGANIZER, so that counts only from the owner or their proxy. */
export function isOrganizedBy(owner: Owner, { authority, revisions }: StateParts): boolean {
  if (authority === null || authority.local) return authority !== null;
  return owner.is(authority.organizer) && revisions.some(({ from }) => speaksForOrganizer(from, authority));
}

/** A task is as far as its assignees are on average, leaving out those who declined or passed it on. */
function progressOf(answers: readonly (Answer | undefined)[]): EntryFields {
  const working = answers.filter((answer) => answer?.partstat !== 'DECLINED' && answer?.partstat !== 'DELEGATED');
  const percents = working.map((answer) =>
    answer?.partstat === 'COMPLETED' ? 100 : (answer?.percentComplete ?? null),
  );
  if (percents.every((percent) => percent === null)) return {};
  const percentComplete = Math.floor(
    percents.reduce((sum: number, percent) => sum + (percent ?? 0), 0) / percents.length,
  );
  const finished = working.flatMap((answer) => answer?.completed ?? []);
  const completed = finished.sort((one, other) => one.localMilliseconds - other.localMilliseconds).at(-1);
  return { percentComplete, completed: percentComplete === 100 ? completed : undefined };
}
