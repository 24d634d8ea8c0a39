// When an owner is taken, worked out from a small digest of each event's times. It knows no mail and no store.
export { type ClashSource, findClashes, type Slot } from './clashes.js';
export { comingOccurrences, type OccurrenceSlot, slotsOf } from './coming-occurrences.js';
export { type Digest, digestsOf, type EventTimes, hoursOfEvent, readDigests, usesOfOtherOwners } from './digest.js';
export { digestFilter, isOnlyDigest } from './digest-filter.js';
export { ANY_HOUR, hoursBetween } from './hours.js';
export { isLasting, isOutOfWork, lastingClashes, sampleAfter } from './lasting-clashes.js';
export { compareTimes, type TimedOccurrence, type Timetable, timetableOf, USES } from './timetable.js';
