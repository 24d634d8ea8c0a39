import { demand } from '../errors.js';
import { Component, type Entry } from '../ical/index.js';
import { type Duration, formatDuration, toDuration } from '../time/index.js';

/** An EMAIL or PROCEDURE alarm would make the guests' calendars write to others, or run a program. */
const SENT_ACTIONS = ['DISPLAY', 'AUDIO'];
/** What else an alarm has tells when the owner dismissed or put off their own (RFC 9074). */
const SENT_PROPERTIES = ['ACTION', 'TRIGGER', 'DESCRIPTION', 'DURATION', 'REPEAT'];

/** The entry with an alarm this long before its start for each, in place of those that it had. */
export function withReminders(entry: Entry, reminders: readonly (string | Duration)[]): Entry {
  demand(Array.isArray(reminders), "Give the reminders as a list, such as ['PT15M', 'P1D'].");
  const alarms = reminders.map((given) => {
    const { days, seconds } = toDuration(given);
    demand(days >= 0 && seconds >= 0, 'A reminder is how long before the start it rings, such as PT15M.');
    // A task may have only its DUE (RFC 5545 §3.8.6.3).
    const related = entry.type === 'VTODO' && entry.end !== null ? { related: 'END' } : undefined;
    return new Component('VALARM')
      .with('ACTION', 'DISPLAY')
      .with('DESCRIPTION', 'Reminder')
      .with('TRIGGER', formatDuration({ days: -days, seconds: -seconds }), related);
  });
  return withAlarms(entry, alarms);
}

/** The organizer's alarms as the guests get them. */
export function remindersIn({ component }: Entry): Component[] {
  const isSent = (inner: Component) =>
    inner.name === 'VALARM' && inner.get('TRIGGER') && SENT_ACTIONS.includes(inner.text('ACTION')?.toUpperCase() ?? '');
  return component.components.filter(isSent).map((alarm) => alarm.only(...SENT_PROPERTIES));
}

export function withAlarms(entry: Entry, alarms: readonly Component[]): Entry {
  const { components } = entry.component;
  const others = components.filter(({ name }) => name !== 'VALARM');
  if (alarms.length === 0 && others.length === components.length) return entry;
  return entry.withComponent(entry.component.withComponents([...others, ...alarms]));
}
