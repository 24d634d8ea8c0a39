import type { Notice } from '../notices.js';
import { DAY, type Time, utc } from '../time/index.js';
import type { Entry } from './entry.js';
import { quote } from './reading.js';
import { repeatedNames } from './repair/repeats.js';

/** What keeps an entry's identity, version or times from being certain. */
export function findFaults(entry: Entry): Notice[] {
  const { component, start, end } = entry;
  const faults: Notice[] = [];
  const checkTime = (name: string, time: Time | null) => {
    const written = time === null ? component.text(name) : null;
    if (written !== null)
      faults.push({ code: 'unreadable-time', message: `${name} ${quote(written)} cannot be read.` });
  };
  checkTime('DTSTART', start);
  checkTime('DTEND', end);
  checkTime('DUE', end);
  checkTime('RECURRENCE-ID', entry.recurrenceId);
  if (start !== null) checkTime('DURATION', end);

  const sequence = component.text('SEQUENCE');
  if (sequence !== null && readCount(sequence) === null) {
    faults.push({ code: 'unreadable-sequence', message: `SEQUENCE ${quote(sequence)} is no whole number from 0 up.` });
  }
  for (const name of repeatedNames(component)) {
    faults.push({ code: 'conflicting-repeat', message: `${name} is given twice, with different values.` });
  }
  if (start !== null && end !== null && endsBefore(end, start)) {
    faults.push({ code: 'end-before-start', message: `It ends (${end}) before it starts (${start}).` });
  }
  return faults;
}

/** A whole number from 0 up. SEQUENCE goes beyond 32 bits where a producer uses the clock for it. */
export function readCount(text: string | null): number | null {
  return text !== null && /^\d+$/.test(text) ? Math.min(Number(text), Number.MAX_SAFE_INTEGER) : null;
}

function endsBefore(end: Time, start: Time): boolean {
  if (end.kind === start.kind) return end.instantIn(utc) < start.instantIn(utc);
  return end.localMilliseconds + (end.kind === 'date' ? DAY : 0) < start.localMilliseconds;
}
