import { describe, expect, it } from 'vitest';
import { compareSeries } from '../../src/calendar/index.js';
import { seriesOf, WEEKLY } from './calendars.js';

const changes = (before: string[], after: string[]) =>
  JSON.parse(JSON.stringify(compareSeries(seriesOf(...before), seriesOf(...after))));
const kinds = (before: string[], after: string[]) => changes(before, after).map(({ kind }) => kind);
const NINTH = '2027-02-09T10:00:00+01:00';
const ON_NINTH = 'RECURRENCE-ID@20270209T100000|DTSTART@20270209T100000|DTEND@20270209T110000';

describe('changes of a whole series', () => {
  it('name each detail with its old and new value', () => {
    const before = `${WEEKLY}|SUMMARY:a|LOCATION:here|ORGANIZER:mailto:a@example.org`;
    const after = `${WEEKLY}|SUMMARY:b|DESCRIPTION:new|ORGANIZER:mailto:b@example.org|STATUS:TENTATIVE`;
    expect(changes([before], [after])).toEqual([
      { recurrenceId: null, kind: 'title', before: 'a', after: 'b' },
      { recurrenceId: null, kind: 'place', before: 'here', after: null },
      { recurrenceId: null, kind: 'description', before: null, after: 'new' },
      { recurrenceId: null, kind: 'organizer', before: 'a@example.org', after: 'b@example.org' },
      { recurrenceId: null, kind: 'status', before: null, after: 'TENTATIVE' },
    ]);
  });

  it('cover people, answers and progress', () => {
    const before = 'VTODO|ATTENDEE:mailto:a@example.com|ATTENDEE:mailto:b@example.com';
    const after =
      'VTODO|ATTENDEE;PARTSTAT=ACCEPTED:mailto:A@example.com|ATTENDEE:mailto:c@example.com|PERCENT-COMPLETE:40';
    expect(changes([before], [after])).toMatchObject([
      { kind: 'progress', before: null, after: 40 },
      { kind: 'people', added: ['c@example.com'], removed: ['b@example.com'] },
      { kind: 'answer', address: 'A@example.com', before: 'NEEDS-ACTION', after: 'ACCEPTED' },
    ]);
  });

  it('ignore another spelling of the same thing', () => {
    const same = 'DTSTART;TZID=Europe/Paris:20270202T100000|DURATION:PT1H|RRULE:FREQ=WEEKLY;BYDAY=TU;COUNT=5';
    expect(changes([WEEKLY], [`${same}|STATUS:CONFIRMED|LOCATION:|SEQUENCE:4`])).toEqual([]);
  });

  it('include a zone with other rules, and another rule', () => {
    expect(kinds([WEEKLY], ['DTSTART:20270202T090000Z|DURATION:PT1H|RRULE:FREQ=WEEKLY;COUNT=5'])).toEqual(['time']);
    expect(changes([WEEKLY], [WEEKLY.replace('WEEKLY', 'DAILY')])).toMatchObject([
      { kind: 'rule', before: 'FREQ=WEEKLY;COUNT=5', after: 'FREQ=DAILY;COUNT=5' },
    ]);
  });

  it('are not repeated for each override', () => {
    const version = (title: string) => [`${WEEKLY}|SUMMARY:${title}`, `${ON_NINTH}|SUMMARY:${title}`];
    expect(kinds(version('a'), version('b'))).toEqual(['title']);
  });

  it('say only that it moved when overrides and exclusions move along', () => {
    const before = [`${WEEKLY}|EXDATE@20270216T100000`, `${ON_NINTH}|LOCATION:annex`];
    const after = before.map((text) => text.replaceAll('T11', 'T15').replaceAll('T10', 'T14'));
    expect(kinds(before, after)).toEqual(['time']);
    const allDay = before.map((text) => text.replace(/\|DTEND@\w+/, '').replace(/@(\d{8})T\d{6}/g, ';VALUE=DATE:$1'));
    expect([kinds(before, allDay), kinds(allDay, before)]).toEqual([['time'], ['time']]);
  });
});

describe('changes of occurrences', () => {
  it('compare a new override with what the occurrence was', () => {
    expect(changes([WEEKLY], [WEEKLY, ON_NINTH])).toEqual([]);
    expect(changes([WEEKLY], [WEEKLY, ON_NINTH.replace('T110000', 'T120000')])).toEqual([
      {
        recurrenceId: NINTH,
        kind: 'time',
        before: { start: NINTH, end: '2027-02-09T11:00:00+01:00' },
        after: { start: NINTH, end: '2027-02-09T12:00:00+01:00' },
      },
    ]);
  });

  it('list what has come and gone, however it is written', () => {
    const [excluded, cancelled] = [[`${WEEKLY}|EXDATE:20270209T090000Z`], [WEEKLY, `${ON_NINTH}|STATUS:CANCELLED`]];
    const removal = { recurrenceId: null, kind: 'occurrences', added: [], removed: [NINTH] };
    expect([changes([WEEKLY], excluded), changes([WEEKLY], cancelled)]).toEqual([[removal], [removal]]);
    expect(changes(excluded, cancelled)).toEqual([]);
    expect(changes(excluded, [`${WEEKLY}|RDATE@20270401T100000`])[0].added).toEqual([
      NINTH,
      '2027-04-01T10:00:00+02:00',
    ]);
  });

  it('mark a range', () => {
    const range = ON_NINTH.replace('ID@', 'ID;RANGE=THISANDFUTURE@');
    expect(changes([WEEKLY], [WEEKLY, `${range}|LOCATION:annex`])).toEqual([
      { recurrenceId: NINTH, thisAndFuture: true, kind: 'place', before: null, after: 'annex' },
    ]);
    expect(changes([WEEKLY], [WEEKLY, `${range}|STATUS:CANCELLED`])).toMatchObject([
      { thisAndFuture: true, removed: [NINTH] },
    ]);
  });

  it('work without a master', () => {
    expect(changes([ON_NINTH], [`${ON_NINTH}|SUMMARY:new`])).toMatchObject([{ recurrenceId: NINTH, kind: 'title' }]);
    expect(kinds([ON_NINTH], [WEEKLY, ON_NINTH])).toEqual(['time', 'rule']);
  });

  it('stop listing details that would multiply', () => {
    const crowd = Array.from({ length: 5000 }, (_, index) => `ATTENDEE:mailto:p${index}@example.com`).join('|');
    const master = `DTSTART:20270101T100000Z|RRULE:FREQ=YEARLY|${crowd}`;
    const overrides = Array.from({ length: 500 }, (_, index) => `RECURRENCE-ID:${2028 + index}0101T100000Z`);
    expect(kinds([master], [master, ...overrides])).toEqual(['people', 'people']);
  });
});
