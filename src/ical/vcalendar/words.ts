/** An attendee's EXPECT in vCalendar 1.0, and the ROLE that it is in iCalendar. */
export const ROLES: ReadonlyMap<string, string> = new Map([
  ['REQUIRE', 'REQ-PARTICIPANT'],
  ['IMMEDIATE', 'REQ-PARTICIPANT'],
  ['REQUEST', 'OPT-PARTICIPANT'],
  ['FYI', 'NON-PARTICIPANT'],
]);

/** An attendee's STATUS in vCalendar 1.0, and the PARTSTAT that it is in iCalendar. */
export const STATUSES: ReadonlyMap<string, string> = new Map([
  ['NEEDS ACTION', 'NEEDS-ACTION'],
  ['SENT', 'NEEDS-ACTION'],
  ['ACCEPTED', 'ACCEPTED'],
  ['CONFIRMED', 'ACCEPTED'],
  ['TENTATIVE', 'TENTATIVE'],
  ['DECLINED', 'DECLINED'],
  ['DELEGATED', 'DELEGATED'],
  ['COMPLETED', 'COMPLETED'],
]);

/** Marks an entry whose midnights stand for dates, which vCalendar 1.0 lacks. */
export const ALL_DAY = 'X-IMIP-ALL-DAY';
