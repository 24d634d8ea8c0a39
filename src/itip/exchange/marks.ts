import type { Entry } from '../../ical/index.js';

// What iCalendar has no property for. Other calendars ignore these.

/** The entry came from this address, not from the organizer. Empty for a calendar file. */
export const SENDER = 'X-IMIP-SENDER';
/** This address counts as the organizer. */
export const PROXY = 'X-IMIP-PROXY';
/** The entry came by mail: `AUTHENTICATED` or `PLAIN`. */
export const RECEIVED = 'X-IMIP-RECEIVED';
/** The override is there only for its attendees' answers. */
export const ANSWERS_ONLY = 'X-IMIP-ANSWERS-ONLY';
/** How far the assignee in the EMAIL parameter is with a task. */
export const PROGRESS = 'X-IMIP-PROGRESS';

/** A sender could write these too, so they never count from mail. */
export function withoutMarks(entry: Entry): Entry {
  const component = entry.component.without(SENDER, PROXY, RECEIVED, ANSWERS_ONLY, PROGRESS);
  return component.properties.length === entry.component.properties.length ? entry : entry.withComponent(component);
}
