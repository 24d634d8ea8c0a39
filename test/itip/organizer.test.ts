import { describe, expect, test } from 'vitest';
import {
  agendaOf,
  at,
  BEN,
  calendar,
  component,
  described,
  exchange,
  MIRA,
  mailboxOf,
  meeting,
  OSKAR,
  on,
  organizing,
  sentBy,
  UID,
  WEEKLY,
  ZOE,
} from '../mailbox/office.js';

const both = { ATTENDEE: [`mailto:${MIRA}`, `mailto:${BEN}`] };
const version = (lines, ...overrides) =>
  calendar(
    null,
    component({ ...WEEKLY, ...both, ...lines }),
    ...overrides.map((one) => component({ ...both, ...one })),
  );

/** The review as iCalendar, sent and accepted by Mira. */
async function accepted(first = version()) {
  const [oskar, mira, ben] = [OSKAR, MIRA, BEN].map((address) => mailboxOf(address));
  await oskar.invite(first);
  await exchange(oskar, mira, ben);
  await mira.reply(UID, 'accept');
  await exchange(oskar, mira, ben);
  return { oskar, mira, carry: () => exchange(oskar, mira, ben) };
}

describe('a new version', () => {
  test.each([
    ['that is the same sends nothing', version(), [], [], 'AAAA'],
    [
      'with a new place keeps SEQUENCE and the answers',
      version({ LOCATION: 'Hall' }),
      ['REQUEST series → mira, ben'],
      [0],
      'AAAA',
    ],
    [
      'with a new time raises SEQUENCE and asks again',
      version({ DTSTART: at('02-02 09:00') }),
      ['REQUEST series → mira, ben'],
      [1],
      'NNNN',
    ],
    [
      'keeps a higher SEQUENCE that it comes with',
      version({ DTSTART: at('02-02 09:00'), SEQUENCE: 7 }),
      ['REQUEST series → mira, ben'],
      [7],
      'NNNN',
    ],
    [
      'with an EXDATE cancels that date',
      version({ EXDATE: at('02-09 10:00') }),
      ['CANCEL 02-09 → mira, ben'],
      [1],
      'AAA',
    ],
    [
      'with a cancelled override cancels that date',
      version({}, { ...on('02-09'), STATUS: 'CANCELLED' }),
      ['CANCEL 02-09 → mira, ben'],
      [1],
      'AAA',
    ],
    [
      'with an override sends that alone',
      version({}, on('02-09', '02-10 14:00')),
      ['REQUEST 02-09 → mira, ben'],
      [1],
      'ANAA',
    ],
    [
      'that is only an override is merged in',
      calendar(null, component({ ...both, ...on('02-09', '02-10 14:00') })),
      ['REQUEST 02-09 → mira, ben'],
      [1],
      'ANAA',
    ],
    [
      'with other people tells each what concerns them',
      version({ ATTENDEE: [`mailto:${MIRA}`, `mailto:${ZOE}`] }),
      ['REQUEST series → mira', 'CANCEL series → ben', 'REQUEST series → zoe'],
      [1, 1, 1],
      'AAAA',
    ],
    [
      'with other people on one date tells them of that date',
      version({}, { ...on('02-09'), ATTENDEE: [`mailto:${MIRA}`, `mailto:${ZOE}`] }),
      ['REQUEST 02-09 → mira', 'CANCEL 02-09 → ben', 'REQUEST 02-09 → zoe'],
      [1, 1, 1],
      'AAAA',
    ],
    [
      'with STATUS:CANCELLED cancels the event',
      version({ STATUS: 'CANCELLED' }),
      ['CANCEL series → mira, ben'],
      [1],
      '',
    ],
    [
      'cannot answer for an attendee',
      version({ ATTENDEE: [`;PARTSTAT=DECLINED:mailto:${MIRA}`, `mailto:${BEN}`] }),
      [],
      [],
      'AAAA',
    ],
  ])('%s', async (_, next, mails, sequences, statuses) => {
    const { oskar, mira, carry } = await accepted();
    await oskar.invite(next);
    const sent = await carry();
    expect([described(sent), sent.map(({ entries }) => entries[0].sequence)]).toEqual([mails, sequences]);
    const agenda = await agendaOf(oskar, MIRA);
    expect(agenda.map((line) => line[12]).join('')).toBe(statuses);
    expect(await agendaOf(mira, MIRA)).toEqual(agenda);
  });

  test('without the exceptions that the last one had takes them back', async () => {
    const { oskar, mira, carry } = await accepted(version({ EXDATE: at('02-16 10:00') }, on('02-09', '02-10 14:00')));
    await oskar.invite(version());
    await carry();
    expect(await agendaOf(mira, MIRA)).toEqual([
      '02-02 10:00 ACCEPTED',
      '02-09 10:00 NEEDS-ACTION',
      '02-16 10:00 NEEDS-ACTION',
      '02-23 10:00 ACCEPTED',
    ]);
  });

  test('keeps an occurrence that was cancelled apart from it', async () => {
    const { oskar } = await accepted();
    await oskar.cancel(UID, { occurrence: '2027-02-09' });
    await oskar.invite(version({ LOCATION: 'Hall' }));
    expect(await agendaOf(oskar)).toEqual(['02-02 10:00', '02-16 10:00', '02-23 10:00']);
  });

  const exceptions = [{ EXDATE: at('02-16 10:00') }, { ...on('02-09'), LOCATION: 'Attic' }];
  const later = { DTSTART: at('02-03 12:00'), DTEND: at('02-03 13:00') };
  test.each([
    ['leaves them out', version(later)],
    ['still names their old times', version({ ...exceptions[0], ...later }, exceptions[1])],
  ])('that moves the series takes the exceptions along if it %s', async (_, next) => {
    const { oskar, mira, carry } = await accepted(version(...exceptions));
    await oskar.invite(next);
    await carry();
    expect((await mira.agenda()).map(({ start, location }) => `${start} ${location}`)).toEqual([
      '2027-02-03T12:00:00+01:00 null',
      '2027-02-10T12:00:00+01:00 Attic',
      '2027-02-24T12:00:00+01:00 null',
    ]);
  });
});

describe('a first version', () => {
  test('asks everyone for an answer, and mails neither the owner nor a room without an address', async () => {
    const oskar = await organizing({ attendees: [OSKAR, `Mira Holt <${MIRA}>`, 'urn:uuid:5f1c'] });
    const [{ to, entries }] = await sentBy(oskar);
    expect([to, entries[0].attendees[1]]).toMatchObject([
      [MIRA],
      { name: 'Mira Holt', rsvp: true, partstat: 'NEEDS-ACTION' },
    ]);
  });

  test('keeps the answers and alarms that it comes with', async () => {
    const oskar = mailboxOf(OSKAR);
    const alarm = 'BEGIN:VALARM\r\nACTION:AUDIO\r\nTRIGGER:-PT5M\r\nEND:VALARM\r\nEND:VEVENT';
    await oskar.invite(
      version({ RRULE: null, ATTENDEE: `;PARTSTAT=ACCEPTED:mailto:${MIRA}` }).replace('END:VEVENT', alarm),
    );
    expect([await agendaOf(oskar, MIRA), (await sentBy(oskar)).length]).toEqual([['02-02 10:00 ACCEPTED'], 1]);
    expect((await oskar.event(UID)).series.master.component.components).toHaveLength(1);
  });

  test('is refused in a zone that nobody could read', async () => {
    const event = version({ DTSTART: ';TZID=Atlantis:20270202T100000', DTEND: null });
    await expect(mailboxOf(OSKAR).invite(event)).rejects.toThrow(/"Atlantis" is unknown/);
  });

  test('goes to at most 100 people a mail', async () => {
    const oskar = await organizing({
      attendees: Array.from({ length: 250 }, (_, index) => `guest${index}@example.net`),
    });
    expect((await sentBy(oskar)).map(({ to }) => to.length)).toEqual([100, 100, 50]);
  });

  test('ends its rule in UTC, whatever it was given', async () => {
    const [{ entries }] = await sentBy(await organizing({ rule: 'FREQ=WEEKLY;UNTIL=20270216' }));
    expect(entries[0].component.text('RRULE')).toBe('FREQ=WEEKLY;UNTIL=20270216T225959Z');
  });

  test.each([
    [{ start: undefined, end: undefined, rule: undefined }, /no DTSTART/],
    [{ start: '2027-02-30T10:00' }, /does not exist/],
    [{ start: '2027-02-02' }, /must both be dates/],
    [{ duration: 'PT1H' }, /not both/],
    [{ rule: 'FREQ=OFTEN' }, /FREQ/],
    [{ status: 'SURE' }, /TENTATIVE/],
    [{ attendees: ['mira'] }, /no mail address/],
    [{ title: 'Review' }, /no field "title"/],
  ])('is refused for %j', async (fields, message) => {
    await expect(organizing(fields)).rejects.toThrow(message);
  });
});

describe('moving a series', () => {
  test.each([
    [
      'FREQ=WEEKLY;BYDAY=TU,TH;COUNT=4',
      '2027-02-04',
      '2027-02-03T12:00',
      ['02-03 12:00', '02-10 12:00', '02-12 12:00'],
    ],
    ['FREQ=WEEKLY;UNTIL=20270216T090000Z', '2027-02-09', '2027-02-03T12:00', ['02-03 12:00', '02-17 12:00']],
    ['FREQ=MONTHLY;BYDAY=1TU;COUNT=3', '2027-04-06', '2027-02-04T10:00', ['02-04 10:00', '03-04 10:00']],
    ['FREQ=MONTHLY;BYMONTHDAY=2;COUNT=3', '2027-03-02', '2027-02-05T10:00', ['02-05 10:00', '04-05 10:00']],
    ['FREQ=WEEKLY;COUNT=3', '2027-02-16', '2027-02-09T10:00', ['02-09 10:00', '02-23 10:00']],
    ['FREQ=WEEKLY;COUNT=3', '2027-02-09', '2027-02-03', ['02-03', '02-17']],
  ])('%s without %s to %s moves its rule and its exclusion', async (rule, cancelled, start, expected) => {
    const { oskar, mira, carry } = await meeting({ rule });
    await oskar.cancel(UID, { occurrence: cancelled });
    await oskar.update(UID, { start });
    await carry();
    expect([await agendaOf(oskar), await agendaOf(mira)]).toEqual([expected, expected]);
  });

  test('leaves a moved occurrence at its own time, and passes on the new title', async () => {
    const { oskar, mira, carry } = await meeting();
    await oskar.update(UID, { start: '2027-02-12T08:00' }, { occurrence: '2027-02-09' });
    await oskar.update(UID, { start: '2027-02-02T15:00', summary: 'Audit' });
    await carry();
    expect(await agendaOf(mira)).toEqual(['02-02 15:00', '02-12 08:00', '02-16 15:00', '02-23 15:00']);
    expect(new Set((await mira.agenda()).map(({ summary }) => summary))).toEqual(new Set(['Audit']));
  });

  test('asks for the rule where there is no one way to move it', async () => {
    const oskar = await organizing({ rule: 'FREQ=MONTHLY;BYMONTHDAY=2,16' });
    await expect(oskar.update(UID, { start: '2027-02-03T10:00' })).rejects.toThrow(/Give the new rule/);
  });
});

describe('this and following', () => {
  test('that is handed in as a range without someone is cancelled for them', async () => {
    const { oskar, mira, carry } = await accepted();
    const range = { ...on('02-16'), 'RECURRENCE-ID': at('02-16 10:00', ';RANGE=THISANDFUTURE') };
    await oskar.invite(version({}, { ...range, ATTENDEE: `mailto:${BEN}` }));
    expect(described(await carry())).toEqual([
      'CANCEL 02-16 → mira',
      'REQUEST series → mira',
      'REQUEST series,02-16 → ben',
    ]);
    expect(await agendaOf(mira, MIRA)).toEqual(['02-02 10:00 ACCEPTED', '02-09 10:00 ACCEPTED']);
  });

  test('becomes a second series with the later overrides', async () => {
    const { oskar, mira, carry } = await meeting();
    await oskar.update(UID, { start: '2027-02-25T08:00' }, { occurrence: '2027-02-23' });
    await carry();
    const { uid } = await oskar.update(
      UID,
      { start: '2027-02-16T15:00' },
      { occurrence: '2027-02-16', following: true },
    );
    expect(described(await carry())).toEqual(['REQUEST series → mira, ben', 'REQUEST series,02-23 → mira, ben']);
    expect(await agendaOf(mira)).toEqual(['02-02 10:00', '02-09 10:00', '02-16 15:00', '02-25 08:00']);
    expect((await mira.agenda()).map((occurrence) => occurrence.uid)).toEqual([UID, UID, uid, uid]);
  });

  test('is cancelled by ending the series earlier', async () => {
    const { oskar, mira, carry } = await accepted();
    await oskar.cancel(UID, { occurrence: '2027-02-16', following: true });
    await carry();
    expect(await agendaOf(mira, MIRA)).toEqual(['02-02 10:00 ACCEPTED', '02-09 10:00 ACCEPTED']);
  });

  test('from the first occurrence is the series itself', async () => {
    const oskar = await organizing();
    expect(await oskar.update(UID, { location: 'Hall' }, { occurrence: '2027-02-02', following: true })).toMatchObject({
      uid: UID,
    });
  });
});

test('a CANCEL has a STATUS when the event ends, and none when it uninvites', async () => {
  const { oskar, carry } = await meeting();
  await oskar.update(UID, { attendees: [MIRA] });
  await oskar.cancel(UID);
  const cancels = (await carry()).filter(({ method }) => method === 'CANCEL');
  expect(
    cancels.map(({ entries: [{ status, attendees }] }) => [status, attendees.map(({ address }) => address)]),
  ).toEqual([
    [null, [BEN]],
    ['CANCELLED', [MIRA]],
  ]);
});

test("one attendee's comment reaches the organizer and no other attendee", async () => {
  const { oskar, mira, carry } = await meeting();
  await mira.reply(UID, 'decline', { comment: 'At the dentist' });
  await carry();
  await oskar.update(UID, { location: 'Hall' });
  expect((await oskar.event(UID)).series.master.attendees[0].comment).toBe('At the dentist');
  expect((await carry())[0].entries[0].attendees[0]).toMatchObject({ partstat: 'DECLINED', comment: null });
});
