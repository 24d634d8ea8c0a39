import { Reading, type ReadOptions } from '../../ical/index.js';
import { LimitError } from '../../limits.js';
import type { MailInput } from '../../mime/index.js';
import type { Notice, Notices } from '../../notices.js';
import type { Invitation } from './invitation-list.js';
import { ReceivedMail } from './received-mail.js';
import { CalendarSearch } from './search.js';

/** What {@link readInvitations} found. */
export interface InvitationReading {
  /** Empty if there is no calendar data, or if it cannot be read. */
  readonly invitations: Invitation[];
  /** Each repair and guess. If the input cannot be read at all, the last one says why. */
  readonly notices: Notice[];
}

/** The invitations in a mail or a calendar file. It stores nothing, and bad data never throws. */
export function readInvitations(input: MailInput, options?: ReadOptions): InvitationReading {
  const { invitations, notices, fault } = readMail(input, options);
  return { invitations, notices: fault === null ? notices : [...notices, fault] };
}

/** A mail or a calendar file with its invitations, and who sent it. Bad data and limits never throw. */
export function readMail(input: MailInput, options?: ReadOptions): ReceivedMail {
  const reading = new Reading(options);
  const search = new CalendarSearch(reading);
  const notices = reading.notices.all;
  try {
    search.read(input);
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    return new ReceivedMail(search.root, [], notices, { code: 'limit-exceeded', message: error.message });
  }
  const { root, invitations, obstacles } = search;
  noteOrigins(invitations, reading.notices);
  const fault = invitations.length === 0 ? (obstacles.shift() ?? null) : null;
  for (const { code, message } of obstacles) if (message !== fault?.message) reading.notices.add(code, message);
  return new ReceivedMail(root, invitations, notices, fault);
}

function noteOrigins(invitations: readonly Invitation[], notices: Notices): void {
  for (const { method, origin } of invitations) {
    if (origin === 'forward')
      notices.add('forwarded', 'The calendar is in an attached mail, whose sender is not proven.');
    else if (origin === 'bounce')
      notices.add('returned', 'The calendar came back in a delivery report; it is no new message.');
    else if (origin === 'mail' && method === null)
      notices.add('missing-method', 'No METHOD is given; it is a plain calendar.');
  }
}
