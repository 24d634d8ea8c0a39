import { describe, expect, it } from 'vitest';
import {
  agendaOf,
  at,
  BEN,
  described,
  EVE,
  fromAttendee,
  MIRA,
  mailboxOf,
  meeting,
  organizing,
  outcomesOf,
  request,
  sentBy,
  UID,
  ZOE,
} from './office.js';

const statusesOf = async (mailbox, address) =>
  (await agendaOf(mailbox, address)).map((line) => line.slice(12)).join(' ');
const all = (status) => Array(4).fill(status).join(' ');
const LATER = { DTSTAMP: '20270121T090000Z' };

describe('recordAnswer', () => {
  it("sets one guest's status and note, mails nobody, and announces it as a REPLY", async () => {
    const { oskar } = await meeting();
    const announced = [];
    oskar.on('result', (result) => announced.push(result));
    const result = await oskar.recordAnswer(UID, 'MIRA@example.com', 'accept', { comment: 'By phone' });
    expect(result).toMatchObject({ outcome: 'updated', method: 'REPLY', uid: UID, mails: [] });
    expect(announced).toEqual([result]);
    const [mira, ben] = (await oskar.event(UID)).series.master.attendees;
    expect([mira.address, mira.partstat, mira.comment, ben.partstat]).toEqual([
      MIRA,
      'ACCEPTED',
      'By phone',
      'NEEDS-ACTION',
    ]);
    expect(await sentBy(oskar)).toEqual([]);
  });

  it('takes the last of several answers in one second, and calls a repeat unchanged', async () => {
    const oskar = await organizing();
    for (const answer of ['decline', 'tentative', 'accept']) await oskar.recordAnswer(UID, MIRA, answer);
    expect(await statusesOf(oskar, MIRA)).toBe(all('ACCEPTED'));
    expect((await oskar.recordAnswer(UID, MIRA, 'accept')).outcome).toBe('unchanged');
  });

  it('gives way to a REPLY of the next second, however many came before', async () => {
    const oskar = await organizing();
    for (const answer of ['accept', 'tentative', 'accept', 'tentative']) await oskar.recordAnswer(UID, MIRA, answer);
    await oskar.process(fromAttendee('REPLY', MIRA, 'DECLINED', { DTSTAMP: '20270120T090001Z' }));
    expect(await statusesOf(oskar, MIRA)).toBe(all('DECLINED'));
  });

  it('outranks an earlier REPLY that arrives late, and gives way to a later one', async () => {
    const oskar = await organizing();
    await oskar.recordAnswer(UID, MIRA, 'accept');
    await oskar.process(fromAttendee('REPLY', MIRA, 'TENTATIVE'));
    expect(await statusesOf(oskar, MIRA)).toBe(all('ACCEPTED'));
    await oskar.process(fromAttendee('REPLY', MIRA, 'DECLINED', LATER));
    expect(await statusesOf(oskar, MIRA)).toBe(all('DECLINED'));
  });

  it('outranks an authenticated REPLY, and one stamped ahead of our clock', async () => {
    const oskar = await organizing();
    await oskar.process(fromAttendee('REPLY', MIRA, 'DECLINED', LATER), { authentication: 'pass' });
    await oskar.recordAnswer(UID, MIRA, 'accept');
    expect(await statusesOf(oskar, MIRA)).toBe(all('ACCEPTED'));
  });

  it('leaves a guest whose mail is not authenticated able to reply', async () => {
    const oskar = await organizing();
    await oskar.recordAnswer(UID, MIRA, 'accept');
    const [result] = await oskar.process(fromAttendee('REPLY', MIRA, 'DECLINED', LATER), { authentication: 'none' });
    expect(result.outcome).toBe('updated');
  });

  it('lapses when the event moves', async () => {
    const oskar = await organizing();
    await oskar.recordAnswer(UID, MIRA, 'accept');
    await oskar.update(UID, { start: '2027-02-02T14:00' });
    expect(await statusesOf(oskar, MIRA)).toBe(all('NEEDS-ACTION'));
  });

  it('answers the moved occurrences with the series, each time, and leaves one that was answered singly', async () => {
    const oskar = await organizing();
    await oskar.update(UID, { start: '2027-02-09T14:00' }, { occurrence: '2027-02-09' });
    await oskar.recordAnswer(UID, MIRA, 'accept');
    expect(await statusesOf(oskar, MIRA)).toBe(all('ACCEPTED'));
    await oskar.recordAnswer(UID, MIRA, 'decline', { occurrence: '2027-02-16' });
    await oskar.recordAnswer(UID, MIRA, 'tentative');
    expect(await statusesOf(oskar, MIRA)).toBe('TENTATIVE TENTATIVE DECLINED TENTATIVE');
  });

  it('answers just the occurrences of a guest who is not invited to the series', async () => {
    const oskar = await organizing();
    await oskar.update(UID, { attendees: [MIRA, BEN, ZOE] }, { occurrence: '2027-02-09' });
    await oskar.recordAnswer(UID, ZOE, 'accept');
    expect(await statusesOf(oskar, ZOE)).toBe('absent ACCEPTED absent absent');
    await expect(oskar.recordAnswer(UID, ZOE, 'accept', { occurrence: '2027-02-16' })).rejects.toMatchObject({
      code: 'not-found',
    });
  });

  it('counts for a guest who was taken off and invited again', async () => {
    const oskar = await organizing();
    await oskar.update(UID, { attendees: [BEN] });
    await oskar.update(UID, { attendees: [BEN, MIRA] });
    await oskar.recordAnswer(UID, MIRA, 'accept');
    expect(await statusesOf(oskar, MIRA)).toBe(all('ACCEPTED'));
  });

  it('counts in a meeting whose attendees are stored in groups', async () => {
    const oskar = await organizing({
      attendees: Array.from({ length: 400 }, (_, index) => `guest${index}@example.net`),
    });
    await oskar.recordAnswer(UID, 'guest7@example.net', 'accept');
    await oskar.recordAnswer(UID, 'guest300@example.net', 'decline');
    const { attendees } = (await oskar.event(UID)).series.master;
    expect([attendees.length, attendees[7].partstat, attendees[300].partstat]).toEqual([400, 'ACCEPTED', 'DECLINED']);
  });

  it("refuses a stranger, a wrong answer, a wrong option, another's event and a cancelled one", async () => {
    const { oskar, mira } = await meeting();
    await expect(oskar.recordAnswer(UID, EVE, 'accept')).rejects.toMatchObject({ code: 'not-found' });
    await expect(oskar.recordAnswer(UID, MIRA, 'yes')).rejects.toMatchObject({ code: 'invalid-argument' });
    await expect(oskar.recordAnswer(UID, MIRA, 'accept', { date: '2027-02-09' })).rejects.toThrow('"date"');
    await expect(mira.recordAnswer(UID, BEN, 'accept')).rejects.toMatchObject({ code: 'not-allowed' });
    await oskar.cancel(UID);
    await expect(oskar.recordAnswer(UID, MIRA, 'accept')).rejects.toThrow('cancelled');
  });
});

describe('a status that is handed to update', () => {
  it('is left as it is, with a notice that names recordAnswer', async () => {
    const oskar = await organizing();
    const { notices } = await oskar.update(UID, { attendees: [{ address: MIRA, partstat: 'ACCEPTED' }, BEN] });
    expect(notices).toEqual([{ code: 'status-not-recorded', message: expect.stringContaining('recordAnswer') }]);
    expect(await statusesOf(oskar, MIRA)).toBe(all('NEEDS-ACTION'));
  });

  it('draws no notice where it is the one that the guest has', async () => {
    const oskar = await organizing();
    await oskar.recordAnswer(UID, MIRA, 'accept');
    const { attendees } = (await oskar.event(UID)).series.master;
    expect((await oskar.update(UID, { attendees: [...attendees, ZOE] })).notices).toEqual([]);
  });
});

describe('resend', () => {
  it('sends everyone the event again, with their answers and the same SEQUENCE', async () => {
    const { oskar, mira, carry } = await meeting();
    await mira.reply(UID, 'accept');
    await carry();
    await oskar.resend(UID, { comment: 'In case it got lost' });
    const sent = await carry();
    expect(described(sent)).toEqual(['REQUEST series → mira, ben']);
    expect(sent[0].entries[0]).toMatchObject({ sequence: 0, comment: 'In case it got lost' });
    expect([await statusesOf(oskar, MIRA), await statusesOf(mira, MIRA)]).toEqual([all('ACCEPTED'), all('ACCEPTED')]);
  });

  it('sends each of those named what is theirs, once', async () => {
    const { oskar, carry } = await meeting();
    await oskar.update(UID, { attendees: [MIRA, BEN, ZOE] }, { occurrence: '2027-02-09' });
    await carry();
    await oskar.resend(UID, { to: [ZOE, BEN, 'BEN@example.net'] });
    expect(described(await sentBy(oskar))).toEqual(['REQUEST 02-09 → zoe', 'REQUEST series,02-09 → ben']);
  });

  it('sends the cancellation of a cancelled event', async () => {
    const { oskar, carry } = await meeting();
    await oskar.cancel(UID);
    await carry();
    await oskar.resend(UID, { to: MIRA });
    expect(described(await sentBy(oskar))).toEqual(['CANCEL series → mira']);
  });

  it("refuses someone who is not invited, an unknown event, and a stranger's in the owner's name", async () => {
    await expect((await organizing()).resend(UID, { to: EVE })).rejects.toMatchObject({ code: 'not-found' });
    const mira = mailboxOf(MIRA);
    await expect(mira.resend(UID)).rejects.toMatchObject({ code: 'not-found' });
    const claimed = request(
      { ORGANIZER: `mailto:${MIRA}`, ATTENDEE: [`mailto:${MIRA}`, `mailto:${BEN}`], DTSTART: at('02-02 09:00') },
      { From: EVE },
    );
    expect(await outcomesOf(mira, claimed)).toEqual([expect.stringMatching(/^created/)]);
    await expect(mira.resend(UID)).rejects.toMatchObject({ code: 'not-allowed' });
    expect(await sentBy(mira)).toEqual([]);
  });
});
