// The keywords of RFC 5545 and RFC 5546. Calendars may hold others, so each type takes any string.
import type { OpenUnion } from '../open-union.js';

/** METHOD (RFC 5546 §1.4). */
export type CalendarMethod = OpenUnion<
  'PUBLISH' | 'REQUEST' | 'REPLY' | 'ADD' | 'CANCEL' | 'REFRESH' | 'COUNTER' | 'DECLINECOUNTER'
>;

/** PARTSTAT (§3.2.12). The last two are for tasks. */
export type ParticipationStatus = OpenUnion<
  'NEEDS-ACTION' | 'ACCEPTED' | 'DECLINED' | 'TENTATIVE' | 'DELEGATED' | 'COMPLETED' | 'IN-PROCESS'
>;

/** ROLE (§3.2.16). */
export type ParticipationRole = OpenUnion<'CHAIR' | 'REQ-PARTICIPANT' | 'OPT-PARTICIPANT' | 'NON-PARTICIPANT'>;

/** CUTYPE (§3.2.3). */
export type CalendarUserType = OpenUnion<'INDIVIDUAL' | 'GROUP' | 'RESOURCE' | 'ROOM' | 'UNKNOWN'>;

/** STATUS (§3.8.1.11): of events, of tasks and of journal entries. */
export type EntryStatus = OpenUnion<
  'TENTATIVE' | 'CONFIRMED' | 'CANCELLED' | 'NEEDS-ACTION' | 'COMPLETED' | 'IN-PROCESS' | 'DRAFT' | 'FINAL'
>;
