import { type CalendarMethod, type CalendarObject, type Entry, quote, unescapeText } from '../../ical/index.js';
import type { Notices } from '../../notices.js';
import { type Time, utc } from '../../time/index.js';
import { detailsOf, withDetailsFrom } from './copy-details.js';

/** Where a calendar was: in the mail itself, in a mail attached to it, in a delivery report, or in a bare file. */
export type Origin = 'mail' | 'forward' | 'bounce' | 'file';

/** One calendar object of a mail or file. */
export interface Invitation {
  /** The iTIP method in upper case, such as `REQUEST`; `null` where none is given. */
  readonly method: CalendarMethod | null;
  /** Its events, tasks, journal entries and free/busy objects, in the order written. */
  readonly components: readonly Entry[];
  /** Only `mail` speaks for the mail's sender. */
  readonly origin: Origin;
}

/** The invitations of one mail, in which a copy in another part counts once. */
export class InvitationList {
  readonly all: Invitation[] = [];
  readonly #notices: Notices;
  /** Positions in `all`. It is filled only once there is something to compare. */
  readonly #byMeaning = new Map<string, number>();
  /** One large calendar may be compared with thousands of small copies. */
  readonly #details = new Map<readonly Entry[], string>();
  #indexed = 0;

  constructor(notices: Notices) {
    this.#notices = notices;
  }

  /** Adds the calendars of one part, whose Content-Type may name a method. */
  add(calendars: readonly CalendarObject[], methodParameter: string | undefined, origin: Origin): void {
    for (const { components } of this.all.slice(this.#indexed)) {
      this.#byMeaning.set(meaningOf(components), this.#indexed++);
    }
    for (const { method, components, envelope } of calendars) {
      const [other] = envelope.components;
      if (other) this.#notices.add('unknown-component', `A ${quote(other.name)} is no entry, and was left out.`);
      const invitation = { method: this.#methodOf(method, methodParameter), components, origin };
      if (this.#indexed === 0 || !this.#mergeCopy(invitation)) this.all.push(invitation);
    }
  }

  #methodOf(written: string | null, parameter: string | undefined): string | null {
    const labelled = /^[A-Z-]{1,40}$/.exec(parameter?.trim().toUpperCase() ?? '')?.[0];
    if (labelled === undefined || labelled === written) return written;
    if (written === null) {
      this.#notices.add('method-from-type', `The calendar has no METHOD; ${labelled} was taken from its Content-Type.`);
    } else {
      const message = `Content-Type says ${labelled} and the calendar ${quote(written)}; the calendar was followed.`;
      this.#notices.add('method-mismatch', message);
    }
    return written ?? labelled;
  }

  #mergeCopy(copy: Invitation): boolean {
    const at = this.#byMeaning.get(meaningOf(copy.components)) ?? -1;
    const first = this.all[at];
    const method = first?.method ?? copy.method;
    if (first === undefined || method !== (copy.method ?? method)) {
      this.#notices.add('several-calendars', 'The mail has several calendar parts that differ; each is listed.');
      return false;
    }
    if (this.#detailsOf(first) !== this.#detailsOf(copy)) {
      this.#notices.add(
        'copies-differ',
        'Two copies of the calendar differ in text, place or links; they were read as one.',
      );
    }
    const isBetter =
      first.origin === copy.origin
        ? recursInUtc(first) && !recursInUtc(copy)
        : first.origin === 'forward' && copy.origin === 'mail';
    const [used, other] = isBetter ? [copy, first] : [first, copy];
    // What a mail only quotes adds nothing to its own word.
    const sources = used.origin === other.origin ? other.components : [];
    const completed = used.components.map((entry, index) => withDetailsFrom(entry, sources[index] ?? entry));
    const isSame = completed.every((entry, index) => entry === used.components[index]);
    this.all[at] = { ...used, components: isSame ? used.components : completed, method };
    return true;
  }

  #detailsOf({ components }: Invitation): string {
    const textOf = (entry: Entry) => detailsOf(entry).lines.map(({ name, value }) => name + unescapeText(value));
    const details = this.#details.get(components) ?? JSON.stringify(components.map((entry) => textOf(entry).sort()));
    this.#details.set(components, details);
    return details;
  }
}

/** All that decides what becomes of a calendar. A copy without a charset may have lost the title's accents. */
function meaningOf(components: readonly Entry[]): string {
  const meanings = components.map((entry) => [
    [entry.type, entry.uid, entry.sequence, entry.status, entry.thisAndFuture],
    [entry.recurrenceId, entry.start, entry.end].map(momentOf),
    entry.summary?.replace(/[^!->@-~]+/g, ''),
    entry.organizer?.address.toLowerCase(),
    entry.attendees.map(({ address, partstat }) => `${address.toLowerCase()} ${partstat}`).sort(),
    ['RRULE', 'RDATE', 'EXDATE', 'EXRULE', 'FREEBUSY'].map((name) =>
      entry.component.getAll(name).map(({ value }) => value),
    ),
  ]);
  return JSON.stringify(meanings);
}

/** Such a copy has lost the zone whose clocks the series follows. */
function recursInUtc({ components: [first] }: Invitation): boolean {
  return first?.start?.kind === 'zoned' && first.start.zone === utc && first.recurrence !== null;
}

function momentOf(time: Time | null): string | null {
  return time && `${time.kind} ${time.instantIn(utc)}`;
}
