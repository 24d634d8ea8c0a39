import { quote } from '../../ical/index.js';
import type { Part } from '../../mime/index.js';
import type { UnreadableNotice } from '../../notices.js';
import type { OutlookFormat } from '../../outlook/index.js';

/** What keeps an input from being read. Each is its fault, unless an invitation is found elsewhere in it. */
export const OBSTACLES = {
  vcard: { code: 'unknown-format', message: 'This is a contact (vCard), not a mail or a calendar.' },
  archive: { code: 'unknown-format', message: 'This is a zip or gzip archive. Unpack it, and read what is inside.' },
  empty: { code: 'unknown-format', message: 'The input is empty.' },
  unknown: {
    code: 'unknown-format',
    message: 'This is neither a mail nor a calendar: it has no header and no BEGIN:VCALENDAR.',
  },
} as const satisfies Record<string, UnreadableNotice>;

export function encrypted(scheme: string): UnreadableNotice {
  const message = `The mail is encrypted (${scheme}), so an invitation in it cannot be seen. Decrypt it first.`;
  return { code: 'encrypted', message };
}

export function lostMeeting({ name, damageCode }: OutlookFormat): UnreadableNotice {
  return { code: damageCode, message: `The ${name} is too damaged for the meeting in it to be read.` };
}

export function unreadableCalendar(part: Part | null): UnreadableNotice {
  const what = part === null ? 'The file' : `Part ${part.id} (${quote(part.filename ?? part.type)})`;
  return { code: 'unreadable-calendar', message: `${what} should hold a calendar, but none can be read from it.` };
}
