// iCalendar (RFC 5545) and vCalendar 1.0: text to components and back, with repairs for what real senders write,
// and VTIMEZONE in both directions. It knows nothing of scheduling.

export { withDistinctAttendees } from './attendee-lines.js';
export { Component, createProperty, type IcalJsComponent } from './component.js';
export { VENDOR_CONFERENCES } from './conference.js';
export { Entry, type EntryJson } from './entry.js';
export type { EntryFields } from './entry-editor.js';
export { batchesOf, type CalendarBatch } from './file-batches.js';
export { type CalendarFile, outlineOf, readRange } from './file-outline.js';
export type { JCal } from './jcal.js';
export type { CalendarMethod, ParticipationStatus } from './keywords.js';
export { loneSeriesRepair, recursFromOccurrence } from './lone-series.js';
export { type Attendee, isMailAddress, type Person, type PersonInput } from './person.js';
export {
  type ParameterInput,
  type Parameters,
  type Property,
  parameterOf,
  unescapeText,
  withParameters,
} from './property.js';
export { type CalendarObject, type CalendarReading, readCalendar, readCalendarsIn } from './read-calendar.js';
export { quote, Reading, type ReadOptions } from './reading.js';
export { storedSizeOf } from './stored.js';
export type { JCalProperty } from './syntax.js';
export { writeVCalendar } from './vcalendar/write.js';
export type { EntryType } from './vocabulary.js';
export { type WriteOptions, writeCalendar, writeCalendarInChunks } from './write-calendar.js';
export { declaredOffsets } from './zones/read-vtimezone.js';
export { writeVTimezone, type Years } from './zones/write-vtimezone.js';
export { zoneByKey, zoneKeyOf } from './zones/zone-key.js';
