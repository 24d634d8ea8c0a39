// An event with all that `POST /events` takes, so that a client can read back what it gave.
import { type Entry, parameterOf } from '../../ical/index.js';
import { hidesAttendees, READER_PARAMETERS, remindersIn, type StoredEvent } from '../../itip/index.js';

export function eventJson({ series, ...event }: StoredEvent): object {
  const given = new Set<string>();
  const components = series.entries.map((entry) => {
    const { description, url, transparent } = entry;
    const anchor = entry.start ?? entry.end;
    return {
      ...entry.toJSON(),
      description,
      url,
      transparent,
      zone: anchor?.kind === 'zoned' ? anchor.zone.id : null,
      attendees: attendeesOf(entry),
      reminders: remindersOf(entry),
      attachments: attachmentsOf(entry, given),
    };
  });
  return { ...event, hideAttendees: hidesAttendees(series), components };
}

function attendeesOf({ attendees, component }: Entry): object[] {
  return component.getAll('ATTENDEE').map((line, index) => ({
    ...attendees[index],
    language: parameterOf(line, READER_PARAMETERS.language) || null,
    zone: parameterOf(line, READER_PARAMETERS.zone) || null,
  }));
}

/** An alarm at a fixed time, or after the start, cannot be said as a reminder. */
function remindersOf(entry: Entry): string[] {
  const anchor = entry.type === 'VTODO' && entry.end !== null ? 'END' : 'START';
  return remindersIn(entry).flatMap((alarm) => {
    const trigger = alarm.get('TRIGGER');
    if (!trigger || (parameterOf(trigger, 'related') ?? 'START').toUpperCase() !== anchor) return [];
    return /^(-P|\+?P[^1-9]*$)/.test(trigger.value) ? trigger.value.replace(/^[+-]/, '') : [];
  });
}

/** Each override has its series' files, so `given` has the contents that the response already holds. */
function attachmentsOf({ component }: Entry, given: Set<string>): object[] {
  return component.getAll('ATTACH').map((line) => {
    const labels = {
      filename: parameterOf(line, 'filename') ?? undefined,
      type: parameterOf(line, 'fmttype') ?? undefined,
    };
    if (parameterOf(line, 'encoding')?.toUpperCase() !== 'BASE64')
      return line.value.startsWith('cid:') ? labels : { ...labels, url: line.value };
    if (given.has(line.value)) return labels;
    given.add(line.value);
    return { ...labels, content: line.value };
  });
}
