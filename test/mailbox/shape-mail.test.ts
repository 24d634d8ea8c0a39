import { describe, expect, it } from 'vitest';
import { acceptWhenFree } from '../../src/exports/imip.js';
import { BEN, MIRA, mailboxOf, OSKAR, organizing, request, sentBy, UID } from './office.js';

const shaped = async (shape) =>
  (await sentBy(await organizing({ attendees: [MIRA] }, { shapeMail: async () => shape })))[0];

describe('shapeMail', () => {
  it('is told the facts of each mail, one recipient at a time', async () => {
    const told = [];
    const attendees = [{ address: MIRA, name: 'Mira', language: 'de', zone: 'Asia/Tokyo' }, BEN];
    const oskar = await organizing({ attendees, summary: '<b>Review' }, { shapeMail: (mail) => void told.push(mail) });
    await oskar.update(UID, { location: 'Room 4', attendees: attendees.slice(0, 1) }, { comment: 'Painted' });
    await oskar.cancel(UID);
    expect(
      told.map(({ purpose, recipient, language, zone }) => `${purpose} ${recipient.name} ${language} ${zone.id}`),
    ).toEqual([
      'invitation Mira de Asia/Tokyo',
      'invitation null en Europe/Berlin',
      'update Mira de Asia/Tokyo',
      'uninvitation null en Europe/Berlin',
      'cancellation Mira de Asia/Tokyo',
    ]);
    expect(told[2]).toMatchObject({
      method: 'REQUEST',
      comment: 'Painted',
      links: null,
      event: { location: 'Room 4' },
    });
    expect(told[2].changes.map(({ kind }) => kind)).toContain('place');
    expect(told[0].card.html).toContain('&lt;b&gt;Review');
    expect((await sentBy(oskar))[0].root.header('subject')).toBe(told[0].card.subject);
  });

  it('cannot change the calendar through the event that it is given', async () => {
    const shapeMail = ({ event }) => {
      event.component.get('DTSTART').parameters.tzid = 'Asia/Tokyo';
      event.component.properties.length = 0;
      event.component.components.pop();
    };
    const oskar = await organizing({ reminders: ['PT5M'] }, { shapeMail });
    const entries = [(await oskar.event(UID)).series.master, ...(await sentBy(oskar)).map(({ entries }) => entries[0])];
    expect(entries.map(({ start, component }) => `${start} ${component.components.length}`)).toEqual(
      Array(3).fill('2027-02-02T10:00:00+01:00 1'),
    );
  });

  it("shapes a room's automatic answer too", async () => {
    const room = mailboxOf(MIRA, { policy: acceptWhenFree(), shapeMail: ({ purpose }) => ({ subject: purpose }) });
    expect((await room.process(request()))[0].mails).toMatchObject([{ to: [OSKAR], subject: 'reply' }]);
  });

  it('sets subject, text, HTML, Reply-To, headers and files, around the same calendar', async () => {
    const { root, entries } = await shaped({
      subject: 'Booked ✓\r\nBcc: eve@example.net',
      text: 'Hello',
      html: '<img src="cid:logo">',
      replyTo: 'Help Desk <help@example.org>',
      headers: { 'List-Unsubscribe': '<https://example.org/stop>' },
      attachments: [
        { filename: 'logo.png', type: 'image/png', content: new Uint8Array([1, 2]), contentId: 'logo' },
        { filename: 'terms.pdf', content: new Uint8Array([3]) },
      ],
    });
    expect([root.header('subject'), root.header('bcc')]).toEqual(['Booked ✓ Bcc: eve@example.net', null]);
    expect(root.addresses('reply-to')).toEqual([{ address: 'help@example.org', name: 'Help Desk' }]);
    expect(root.header('list-unsubscribe')).toBe('<https://example.org/stop>');
    expect([root.body('text/plain').text(), root.body('text/html').text()]).toEqual(['Hello', '<img src="cid:logo">']);
    expect([...root].map(({ type }) => type).join(' ')).toBe(
      'multipart/mixed multipart/alternative text/plain multipart/related text/html image/png text/calendar application/ics application/octet-stream',
    );
    expect(entries).toMatchObject([{ uid: UID, summary: 'Review' }]);
  });

  it.each([
    ...[
      'From',
      'to',
      'Bcc',
      'Sender',
      'Content-Type',
      'Content-Class',
      'MIME-Version',
      'Message-ID',
      'Resent-To',
      'Auto-Submitted',
    ].map((name) => ({ headers: { [name]: 'eve@example.net' } })),
    { headers: { 'X-Tag': 'a\r\nBcc: eve@example.net' } },
    { headers: { 'Bcc ': 'eve@example.net' } },
    { attachments: [{ filename: 'x', type: 'Text/Calendar', content: 'x' }] },
    { attachments: [{ filename: 'winmail.dat', content: 'x' }] },
    { attachments: [{ filename: 'x', type: 'message/rfc822', content: 'x' }] },
    { attachments: [{ filename: 'x', path: '/etc/hostname' }] },
    { replyTo: 'a@example.org, b@example.org' },
    { replyTo: 'nobody' },
    { calendar: '' },
    { html: 5 },
    'text',
  ])('cannot give %j, and the event is then not made', async (shape) => {
    const oskar = mailboxOf(OSKAR, { shapeMail: () => shape });
    const refused = oskar.invite({ uid: UID, start: '2027-02-02T10:00', attendees: [MIRA] });
    await expect(refused).rejects.toMatchObject({ code: 'invalid-argument' });
    expect([await oskar.event(UID), await sentBy(oskar)]).toEqual([null, []]);
  });
});
