import type { Attendee, Entry } from '../../ical/index.js';
import type { StoredEvent } from '../../mailbox/index.js';
import type { Reading } from '../options/reading.js';
import { block, type Detail, shortened, table } from '../terminal/layout.js';
import { dim, type Line, type Piece, styled } from '../terminal/text.js';
import { attendeeLines, descriptionLines, entryDetails, moment, personName, title, when } from './events.js';
import { recipients } from './receipts.js';

const KINDS: Readonly<Record<string, string>> = { VEVENT: 'event', VTODO: 'task', VJOURNAL: 'journal' };

/** An event, then how its changed occurrences differ from it, then its mails. */
export function storedEventLines(event: StoredEvent, more: readonly Detail[], reading: Reading): Line[] {
  const [first, ...others] = event.series.entries;
  const closing: Detail[] = [['uid', event.uid], ['mails', ...historyLines(event, reading)], ...more];
  if (!first) {
    const heading = event.cancelled ? 'The event is off the calendar.' : 'There is only mail about this event so far.';
    return block(event.cancelled ? 'cancelled' : 'held', event.cancelled ? 'red' : 'yellow', [heading], closing);
  }
  const doubt = event.role === 'attendee' && !event.verified ? [dim(' · '), styled('yellow', 'unverified')] : [];
  return block(
    KINDS[first.type] ?? 'entry',
    'cyan',
    [title(first.summary), ...doubt],
    [
      ...entryDetails(first, reading),
      ['about', ...descriptionLines(first)],
      ['organizer', first.organizer && personName(first.organizer)],
      ['attendees', ...attendeeLines(first.attendees, remarkOn)],
      ...others.map((override): Detail => ['occurrence', ...differences(override, event, reading)]),
      ...closing,
    ],
  );
}

function remarkOn({ scheduleStatus, delegatedTo, delegatedFrom, comment, role }: Attendee): Piece {
  if (scheduleStatus?.startsWith('5')) return styled('red', 'undelivered');
  const remarks = [
    role === 'OPT-PARTICIPANT' && 'optional',
    delegatedTo.length > 0 && `to ${delegatedTo.join(', ')}`,
    delegatedFrom.length > 0 && `for ${delegatedFrom.join(', ')}`,
    comment && `“${shortened(comment, 80)}”`,
  ];
  return dim(remarks.filter(Boolean).join(' · '));
}

function differences(override: Entry, { series: { master } }: StoredEvent, reading: Reading): (Line | string)[] {
  const { recurrenceId, start, summary, location, attendees, status, thisAndFuture } = override;
  const hasMoved = start !== null && recurrenceId?.equals(start) === false;
  const original = `${when(hasMoved ? { start: recurrenceId } : override, reading)}${thisAndFuture ? ' onward' : ''}`;
  if (status === 'CANCELLED') return [[original, '  ', styled('red', 'cancelled')]];
  const answers = new Map(master?.attendees.map(({ address, partstat }) => [address.toLowerCase(), partstat]));
  const differing = attendees.filter(({ address, partstat }) => answers.get(address.toLowerCase()) !== partstat);
  const lines: Line[] = [
    ...(hasMoved ? [[`moved to ${when(override, reading)}`]] : []),
    ...(summary === master?.summary ? [] : [[title(summary)]]),
    ...(location === master?.location || !location ? [] : [[shortened(location)]]),
    ...attendeeLines(differing, remarkOn),
  ];
  return [original, ...lines.map((line) => ['  ', ...line])];
}

function historyLines({ mails }: StoredEvent, reading: Reading): Line[] {
  return table(
    mails.map(({ at, direction, method, from, to, outcome }) => [
      dim(moment(at, reading)),
      shortened(method.toLowerCase(), 20),
      direction === 'in' ? `from ${from ?? 'a file'}` : `to ${recipients(to)}`,
      dim(outcome ?? ''),
    ]),
  );
}
