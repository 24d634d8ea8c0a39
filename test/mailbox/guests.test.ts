import { describe, expect, it } from 'vitest';
import { attachmentsOf, readMail } from '../../src/exports/imip.js';
import {
  agendaOf,
  BEN,
  calendar,
  component,
  described,
  EVE,
  exchange,
  fromAttendee,
  MIRA,
  mailboxOf,
  meeting,
  OSKAR,
  organizing,
  outcomesOf,
  request,
  sentBy,
  UID,
  YEAR,
  ZOE,
} from './office.js';

/** All that a recipient can read in a mail, with nothing folded or encoded. */
const allTextOf = ({ root }) =>
  [root.headers().map((field) => field.join(': ')), [...root.leaves()].map((part) => part.text())]
    .flat()
    .join('\n')
    .replace(/\r\n /g, '');

describe('sending for a host', () => {
  const BOOKINGS = 'bookings@example.com';
  const booked = async () => {
    const bookings = mailboxOf(BOOKINGS, { name: 'Bookings' });
    const event = { uid: UID, summary: 'Review', start: '2027-02-02T10:00', duration: 'PT1H', attendees: [MIRA] };
    await bookings.invite({ ...event, organizer: `Oskar Lind <${OSKAR}>` });
    return bookings;
  };

  it("is from the owner, with the host as organizer, in Reply-To and in the card's words", async () => {
    const bookings = await booked();
    await bookings.update(UID, { start: '2027-02-02T12:00' });
    await bookings.cancel(UID);
    const sent = await sentBy(bookings);
    expect(sent.map(({ method }) => method)).toEqual(['REQUEST', 'REQUEST', 'CANCEL']);
    for (const { root, entries } of sent) {
      expect(root.addresses('from')).toEqual([{ address: BOOKINGS, name: 'Bookings' }]);
      expect(root.addresses('reply-to')).toEqual([{ address: OSKAR, name: 'Oskar Lind' }]);
      expect(entries[0].organizer).toMatchObject({ address: OSKAR, sentBy: BOOKINGS });
      expect(root.body('text/plain').text()).toMatch(/^Oskar Lind /);
    }
  });

  it("takes the guest's reply that names the host, and moves in the guest's calendar", async () => {
    const [bookings, mira] = [await booked(), mailboxOf(MIRA)];
    await exchange(bookings, mira);
    await mira.reply(UID, 'accept');
    const [reply] = await sentBy(mira);
    expect(await outcomesOf(bookings, reply.raw)).toEqual([expect.stringMatching(/^updated/)]);
    expect(await agendaOf(bookings, MIRA)).toEqual(['02-02 10:00 ACCEPTED']);
    await bookings.update(UID, { start: '2027-02-02T12:00' });
    await exchange(bookings, mira);
    expect(await agendaOf(mira)).toEqual(['02-02 12:00']);
  });

  it("stays the owner's event: no mail changes it, it is booked time, and it survives an export", async () => {
    const bookings = await booked();
    expect(await outcomesOf(bookings, request({ SEQUENCE: 5 }, { To: BOOKINGS }))).toEqual(['rejected not-organizer']);
    expect((await bookings.freeBusy(YEAR)).periods.map(({ type }) => type)).toEqual(['BUSY']);
    const restored = mailboxOf(BOOKINGS);
    await restored.import((await bookings.export()).replace('SUMMARY:Review', 'SUMMARY:Edited'));
    expect((await restored.event(UID)).role).toBe('organizer');
  });

  it('takes iCalendar for a host only if it names the owner in SENT-BY', async () => {
    const bookings = mailboxOf(BOOKINGS);
    await expect(bookings.invite(calendar(null, component()))).rejects.toThrow('SENT-BY');
    await bookings.invite(calendar(null, component({ ORGANIZER: `;SENT-BY="mailto:${BOOKINGS}":mailto:${OSKAR}` })));
    expect(described(await sentBy(bookings))).toEqual(['REQUEST series → mira']);
  });

  it("gives no role for a stranger's mail that names the owner in SENT-BY", async () => {
    const mira = mailboxOf(MIRA);
    const lines = {
      ORGANIZER: `;SENT-BY="mailto:${MIRA}":mailto:${OSKAR}`,
      ATTENDEE: [`mailto:${MIRA}`, `mailto:${BEN}`],
    };
    await mira.process(request(lines, { From: EVE }));
    await expect(mira.invite(calendar(null, component(lines)))).rejects.toMatchObject({ code: 'not-allowed' });
    await expect(mira.resend(UID)).rejects.toMatchObject({ code: 'not-allowed' });
  });
});

describe('a hidden guest list', () => {
  const expectOnlyOwn = (sent) => {
    expect(sent.length).toBeGreaterThan(0);
    for (const one of sent) {
      expect(one.to).toHaveLength(1);
      expect([MIRA, BEN, ZOE].filter((address) => allTextOf(one).includes(address))).toEqual(one.to);
      expect(allTextOf(one)).not.toMatch(/x-imip-hide/i);
    }
  };

  it('shows in no mail: invitation, update, occurrence, split, refresh, declined proposal, resend and cancellation', async () => {
    const oskar = await organizing({ hideAttendees: true });
    await oskar.update(UID, { start: '2027-02-02T12:00', attendees: [MIRA, BEN, ZOE] });
    await oskar.update(UID, { location: 'Room 4' }, { occurrence: '2027-02-09' });
    await oskar.cancel(UID, { occurrence: '2027-02-02' });
    await oskar.update(UID, { location: 'Room 5' }, { occurrence: '2027-02-23', following: true });
    await oskar.process(fromAttendee('REFRESH', MIRA, 'ACCEPTED'));
    const [{ heldId }] = await oskar.process(fromAttendee('COUNTER', BEN, 'TENTATIVE', { SEQUENCE: 9 }));
    await oskar.dismiss(heldId);
    await oskar.invite({ uid: UID, summary: 'Anew', start: '2027-03-02T10:00', attendees: [MIRA, BEN] });
    await oskar.resend(UID);
    await oskar.cancel(UID);
    await oskar.resend(UID);
    const sent = await sentBy(oskar);
    expect(sent.map(({ method }) => method)).toContain('DECLINECOUNTER');
    expectOnlyOwn(sent);
  });

  it("mails only who comes or goes, and goes on taking the others' answers", async () => {
    const { oskar, mira, carry } = await meeting({ hideAttendees: true });
    await oskar.update(UID, { attendees: [MIRA, ZOE] });
    expect(described(await carry())).toEqual(['CANCEL series → ben', 'REQUEST series → zoe']);
    await oskar.recordAnswer(UID, MIRA, 'decline');
    await oskar.process(fromAttendee('REPLY', MIRA, 'TENTATIVE', { DTSTAMP: '20270121T090000Z' }));
    expect((await agendaOf(oskar, MIRA))[0]).toBe('02-02 10:00 TENTATIVE');
    expect((await mira.event(UID)).series.master.attendees).toHaveLength(1);
    expect((await oskar.event(UID)).series.master.attendees).toHaveLength(2);
  });

  it("does not tell a guest another's name or answer for naming them as delegate", async () => {
    const oskar = await organizing({ hideAttendees: true, attendees: [MIRA, `Ben Okafor <${BEN}>`] });
    await oskar.recordAnswer(UID, BEN, 'decline');
    await oskar.process(fromAttendee('REPLY', MIRA, `DELEGATED;DELEGATED-TO="mailto:${BEN}"`));
    await sentBy(oskar);
    await oskar.resend(UID, { to: MIRA });
    const [sent] = await sentBy(oskar);
    expect(sent.entries[0].attendees.map(({ address }) => address)).toEqual([MIRA]);
    expect(allTextOf(sent)).not.toMatch(/Okafor|declined/i);
  });

  it('is shown again on request, and is no setting of one occurrence', async () => {
    const { oskar, mira, carry } = await meeting({ hideAttendees: true });
    await expect(oskar.update(UID, { hideAttendees: false }, { occurrence: '2027-02-09' })).rejects.toThrow('series');
    await oskar.update(UID, { hideAttendees: false });
    await carry();
    expect((await mira.event(UID)).series.master.attendees).toHaveLength(2);
  });
});

describe("an attendee's own language and zone", () => {
  const attendees = [{ address: MIRA, language: 'de', zone: 'Asia/Tokyo' }, BEN, ZOE];
  const subjectsOf = async (mailbox) =>
    (await sentBy(mailbox)).map(({ to, root }) => `${to} ${root.header('subject')}`);

  it('are those of their mail, and never in its calendar', async () => {
    const [mira, others] = await sentBy(await organizing({ attendees }));
    expect([mira.to, others.to]).toEqual([[MIRA], [BEN, ZOE]]);
    expect(mira.root.header('subject')).toBe('Einladung: Review - Di., 2. Feb. 2027, 18:00–19:00 (Asia/Tokyo)');
    expect(others.root.header('subject')).toBe('Invitation: Review - Tue 2 Feb 2027, 10:00–11:00 (Europe/Berlin)');
    expect(allTextOf(mira) + allTextOf(others)).not.toMatch(/x-imip-(language|zone)/i);
  });

  it("name the event's zone beside its rule, whose weekday may not be theirs", async () => {
    const fields = { start: '2027-02-02T08:00', attendees: [{ address: MIRA, zone: 'America/Los_Angeles' }, BEN] };
    const repeats = (await sentBy(await organizing(fields))).map(
      ({ root }) => /Repeats: .*/.exec(root.body('text/plain').text())[0],
    );
    expect(repeats).toEqual([`${repeats[1]} (Europe/Berlin)`, expect.stringContaining('Tuesday')]);
  });

  it('stay through a list that does not repeat them, up to the mail that takes them off', async () => {
    const oskar = await organizing({ attendees });
    await oskar.update(UID, { attendees: [MIRA, BEN] });
    await sentBy(oskar);
    await oskar.update(UID, { attendees: [BEN] });
    expect((await subjectsOf(oskar))[0]).toMatch(/^mira@example.com .* Di\., 2\. Feb\. 2027, 18:00/);
  });

  it('change and go without a mail', async () => {
    const oskar = await organizing({ attendees });
    const { mails } = await oskar.update(UID, { attendees: [{ address: MIRA, language: 'fr', zone: null }, BEN, ZOE] });
    expect(mails).toEqual([]);
    await sentBy(oskar);
    await oskar.resend(UID, { to: MIRA });
    expect((await subjectsOf(oskar))[0]).toContain('mar. 2 févr. 2027, 10:00–11:00 (Europe/Berlin)');
  });

  it.each([{ language: 'tlh' }, { language: 7 }, { zone: 'Mars/Olympus' }])(
    'refuse %o, and nothing is stored',
    async (wrong) => {
      const oskar = await organizing();
      const refused = oskar.update(UID, { attendees: [{ address: MIRA, ...wrong }, BEN] });
      await expect(refused).rejects.toMatchObject({ name: 'ImipError' });
      expect((await oskar.resend(UID)).mails).toHaveLength(1);
    },
  );
});

describe('a role', () => {
  it.each([{ role: 'optional' }, { cutype: 'person' }])('that RFC 5545 lacks is an error: %o', async (wrong) => {
    await expect(organizing({ attendees: [{ address: MIRA, ...wrong }] })).rejects.toThrow(
      /is one of .*, not "[A-Z]+"/,
    );
  });

  it('may be in lower case, or an X- name', async () => {
    const oskar = await organizing({
      attendees: [
        { address: MIRA, role: 'chair' },
        { address: BEN, role: 'X-SCRIBE' },
      ],
    });
    expect((await sentBy(oskar))[0].entries[0].attendees.map(({ role }) => role)).toEqual(['CHAIR', 'X-SCRIBE']);
  });

  it('that is wrong and stored already does not stop an update, and is not sent', async () => {
    const oskar = mailboxOf(OSKAR);
    await oskar.import(calendar(null, component({ ATTENDEE: `;ROLE=OPTIONAL:mailto:${MIRA}` })));
    await oskar.update(UID, { location: 'Room 4' });
    expect(allTextOf((await sentBy(oskar))[0])).not.toContain('ROLE=');
  });
});

describe("the organizer's reminders", () => {
  const triggersOf = ({ entries }) =>
    entries.map(({ component }) => component.components.map((alarm) => alarm.text('TRIGGER')).join());

  it('go out, reach the overrides when they change, and reset no answer', async () => {
    const oskar = await organizing({ reminders: ['P1D', 'PT15M'] });
    await oskar.update(UID, { location: 'Room 4' }, { occurrence: '2027-02-09' });
    await oskar.recordAnswer(UID, MIRA, 'accept');
    await oskar.update(UID, { reminders: ['PT0S'] });
    await oskar.update(UID, { reminders: null });
    expect((await sentBy(oskar)).map(triggersOf)).toEqual([
      ['-P1D,-PT15M'],
      ['-P1D,-PT15M'],
      ['PT0S', 'PT0S'],
      ['', ''],
    ]);
    expect((await agendaOf(oskar, MIRA))[1]).toBe('02-09 10:00 ACCEPTED');
  });

  it("are the only ones that go out: an attendee's own stay at home", async () => {
    const mira = mailboxOf(MIRA);
    const alarm = 'BEGIN:VALARM\r\nACTION:AUDIO\r\nTRIGGER:-PT5M\r\nEND:VALARM\r\nEND:VEVENT';
    await mira.import(calendar(null, component().replace('END:VEVENT', alarm)));
    await mira.delegate(UID, BEN);
    expect((await sentBy(mira)).map(triggersOf)).toEqual([[''], ['']]);
  });

  it('go out from iCalendar, but not one that writes mail, nor when it was dismissed', async () => {
    const alarm = (...lines) => ['BEGIN:VALARM', ...lines, 'END:VALARM'].join('\r\n');
    const alarms = [
      alarm('ACTION:DISPLAY', 'DESCRIPTION:Soon', 'TRIGGER:-PT5M', 'ACKNOWLEDGED:20270101T000000Z'),
      alarm('ACTION:EMAIL', 'DESCRIPTION:Soon', 'SUMMARY:Soon', 'TRIGGER:-PT9M', `ATTENDEE:mailto:${ZOE}`),
    ];
    const oskar = mailboxOf(OSKAR);
    await oskar.invite(calendar(null, component().replace('END:VEVENT', `${alarms.join('\r\n')}\r\nEND:VEVENT`)));
    const [sent] = await sentBy(oskar);
    expect(triggersOf(sent)).toEqual(['-PT5M']);
    expect(allTextOf(sent)).not.toMatch(/ACKNOWLEDGED|zoe/);
  });

  it.each([['-PT5M'], ['soon'], 'PT5M', [15]].map((wrong) => [wrong]))('refuse %j', async (reminders) => {
    await expect(organizing({ reminders })).rejects.toMatchObject({ code: 'invalid-argument' });
  });
});

describe('attachments', () => {
  const content = Uint8Array.from({ length: 900_000 }, (_, index) => index % 251);
  const attachments = [
    { filename: 'Plän; "1".pdf', type: 'application/pdf', content },
    { url: 'https://example.org/a,b;c', filename: 'Notes' },
  ];
  const filesOf = ({ raw }, index = 0) => {
    const mail = readMail(raw);
    return attachmentsOf(mail.invitations[0].components[index], mail);
  };

  it('go out as a link, and as one part that the calendar names', async () => {
    const [sent] = await sentBy(await organizing({ attachments }));
    const [file, link] = filesOf(sent);
    expect([file.type, file.part.filename]).toEqual(['application/pdf', attachments[0].filename]);
    expect(Buffer.compare(file.bytes(), content)).toBe(0);
    expect([link.uri, link.filename]).toEqual(['https://example.org/a,b;c', 'Notes']);
    expect(sent.raw.length).toBeLessThan(content.length * 1.5);
  });

  it('are stored and sent once for a series with many overrides, whose replies still count', async () => {
    const oskar = await organizing({ attachments, rule: 'FREQ=DAILY;COUNT=9' });
    for (const day of [3, 4, 5, 6, 7])
      await oskar.update(UID, { location: `Room ${day}` }, { occurrence: `2027-02-0${day}` });
    await oskar.resend(UID);
    const sent = await sentBy(oskar);
    expect(sent.map((one) => filesOf(one, one.entries.length - 1)[0].bytes().length)).toEqual(
      Array(7).fill(content.length),
    );
    expect(sent.at(-1).raw.length).toBeLessThan(content.length * 1.5);
    expect((await oskar.export()).length).toBeLessThan(content.length * 4);
    expect(
      await outcomesOf(oskar, fromAttendee('REPLY', MIRA, 'ACCEPTED'), fromAttendee('REFRESH', BEN, 'ACCEPTED')),
    ).toEqual([expect.stringMatching(/^updated/), 'answered refresh-answered']);
  });

  it('are replaced in the overrides too', async () => {
    const oskar = await organizing({ attachments: [{ filename: 'a.txt', content: 'one' }] });
    await oskar.update(UID, { location: 'Room 4' }, { occurrence: '2027-02-09' });
    await oskar.update(UID, { attachments: [{ filename: 'a.txt', content: 'two' }] });
    const last = (await sentBy(oskar)).at(-1);
    expect([0, 1].map((index) => Buffer.from(filesOf(last, index)[0].bytes()).toString())).toEqual(['two', 'two']);
  });

  it('that are links are shown to people too', async () => {
    const [{ root }] = await sentBy(await organizing({ attachments: attachments.slice(1) }));
    expect(root.body('text/plain').text()).toContain('Link: Notes https://example.org/a,b;c');
    expect(root.body('text/html').text()).toContain('href="https://example.org/a,b;c"');
  });

  it('say that a text is UTF-8 where it is', async () => {
    const texts = ['Grüße', new Uint8Array([0xfc])].map((content) => ({
      filename: 'a.txt',
      type: 'text/plain',
      content,
    }));
    const files = filesOf((await sentBy(await organizing({ attachments: texts })))[0]);
    expect(files.map(({ part }) => part.parameters.charset)).toEqual(['utf-8', undefined]);
  });

  it('reach a send function among the parts of the mail', async () => {
    const oskar = await organizing({ attachments: [{ filename: 'a.txt', type: 'text/plain', content: 'one\ntwo' }] });
    const mails = [];
    await oskar.send((mail) => void mails.push(mail));
    expect(mails[0].attachments).toMatchObject([
      { filename: 'a.txt', type: 'text/plain', contentId: expect.any(String) },
    ]);
    expect(mails[0].calendar.content.replace(/\r\n /g, '')).toContain(`cid:${mails[0].attachments[0].contentId}`);
    expect(mails[0].text).toContain('Review');
  });

  it.each([
    ['a script as link', { url: 'javascript:alert(1)' }],
    ['a path', { filename: 'a.pdf', path: '/etc/hostname' }],
    ['no name', { content: 'x' }],
    ['a second calendar', { filename: 'other.ICS', content: 'x' }],
    ['a wrong type', { filename: 'a', type: 'pdf', content: 'x' }],
    ['more than 1 MB', { filename: 'a', content: new Uint8Array(1_000_001) }],
    ['nothing', null],
  ])('refuse %s', async (_, wrong) => {
    await expect(organizing({ attachments: [wrong] })).rejects.toMatchObject({ code: 'invalid-argument' });
  });
});

it.each(['b-1 ', ' b-1', 'b\u00001'])('the UID %j, which no reply would match, is refused', async (uid) => {
  await expect(organizing({ uid })).rejects.toMatchObject({ code: 'invalid-argument' });
});
