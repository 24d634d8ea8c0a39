import type { Attendee, Entry, EntryFields, PersonInput } from '../../ical/index.js';
import { keyOf, type Owner } from '../owner.js';
import { OWNER } from '../state/merge.js';
import type { Answer, StateParts } from '../state/parts.js';
import { Answers } from './answers.js';
import type { Plan } from './plan.js';

/** RFC 6638 §3.2.9: the invitation could not be delivered. */
const UNDELIVERED = '5.1';

export const UNANSWERED = { partstat: 'NEEDS-ACTION', delegatedTo: [], comment: null } as const;

type Guest = Exclude<PersonInput, string>;

/** Writes the answers that hold into the attendees of an entry. */
export class Attendance {
  readonly answers: Answers;
  readonly #owner: Owner;
  readonly #isOrganizer: boolean;
  readonly #undelivered: readonly string[];

  constructor(parts: StateParts, plan: Plan, owner: Owner) {
    this.answers = new Answers(parts, plan);
    this.#owner = owner;
    this.#isOrganizer = isOrganizedBy(owner, parts);
    this.#undelivered = parts.undelivered;
  }

  applyTo(entry: Entry): Entry {
    const own = this.#isOrganizer ? undefined : this.#owner.attendeeIn(entry);
    const ownAnswer = this.#isOrganizer ? undefined : this.answers.for(OWNER, entry);
    // The owner of a forwarded invitation appears once they have answered.
    const unlisted = own ? undefined : ownAnswer?.entry.attendees[0];
    const guests: Guest[] = unlisted ? [...entry.attendees, unlisted] : [...entry.attendees];
    const given: (Answer | undefined)[] = [];
    let listed: Set<string> | undefined;
    for (const [index, guest] of guests.entries()) {
      const isOwner = guest === own || guest === unlisted;
      const answer = isOwner ? ownAnswer : this.answers.for(keyOf(guest), entry);
      guests[index] = this.#withStatus(guest, answer, isOwner);
      if (answer !== undefined || !this.#isOrganizer || !this.#owner.is(guest.address)) given.push(answer);
      for (const address of answer?.entry.attendees[0]?.delegatedTo ?? []) {
        listed ??= new Set(guests.map(keyOf));
        if (!listed.has(keyOf({ address })))
          guests.push({ address, role: guest.role, rsvp: true, delegatedFrom: [guest.address] });
        listed.add(keyOf({ address }));
      }
    }
    if (guests.every((guest, index) => guest === entry.attendees[index])) return entry;
    const progress = entry.type === 'VTODO' ? progressOf(this.#isOrganizer ? given : [ownAnswer]) : {};
    return entry.with({ attendees: guests, ...progress });
  }

  #withStatus(guest: Guest, answer: Answer | undefined, isOwner: boolean): Guest {
    const said: Attendee | undefined = answer?.entry.attendees[0];
    if (said !== undefined) {
      const { partstat, delegatedTo, comment } = said;
      return { ...guest, name: guest.name ?? said.name, partstat, delegatedTo, comment };
    }
    // Processing mail never answers for the owner (RFC 9671 §4).
    if (isOwner) return guest.partstat === 'NEEDS-ACTION' ? guest : { ...guest, ...UNANSWERED };
    const hasBounced = this.#undelivered.includes(keyOf(guest)) && !this.answers.hasAnyFrom(keyOf(guest));
    return hasBounced ? { ...guest, scheduleStatus: UNDELIVERED } : guest;
  }
}

export function isOrganizedBy(owner: Owner, { authority }: StateParts): boolean {
  return authority !== null && (authority.local || owner.is(authority.organizer));
}

/** A task is as far as its assignees are on average, leaving out those who declined or passed it on. */
function progressOf(answers: readonly (Answer | undefined)[]): EntryFields {
  const reports = answers.map((answer) => ({ entry: answer?.entry, partstat: answer?.entry.attendees[0]?.partstat }));
  const working = reports.filter(({ partstat }) => partstat !== 'DECLINED' && partstat !== 'DELEGATED');
  const percents = working.map(({ entry, partstat }) =>
    partstat === 'COMPLETED' ? 100 : (entry?.percentComplete ?? null),
  );
  if (percents.every((percent) => percent === null)) return {};
  const percentComplete = Math.floor(
    percents.reduce((sum: number, percent) => sum + (percent ?? 0), 0) / percents.length,
  );
  const finished = working.flatMap(({ entry }) => entry?.completed ?? []);
  const completed = finished.sort((one, other) => one.localMilliseconds - other.localMilliseconds).at(-1);
  return { percentComplete, completed: percentComplete === 100 ? completed : undefined };
}
