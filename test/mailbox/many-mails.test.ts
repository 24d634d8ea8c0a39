import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { sqliteStore } from '../../src/exports/sqlite.js';
import { MIRA, mailboxOf, OSKAR, organizing, request, sentBy, UID } from './office.js';

const guests = (length) => Array.from({ length }, (_, index) => `guest${index}@example.net`);

function fileStore() {
  const folder = mkdtempSync(join(tmpdir(), 'imip-many-'));
  const store = sqliteStore(join(folder, 'calendar.db'));
  onTestFinished(() => store.close().then(() => rmSync(folder, { recursive: true })));
  return store;
}

describe('a change with many mails', () => {
  it("lets another mailbox's mail into SQLite while they are written, and writes each once", async () => {
    const store = fileStore();
    const outcomes = [];
    const shapeMail = async () => {
      outcomes.push((await mailboxOf(MIRA, { store }).process(request()))[0].outcome);
    };
    const oskar = await organizing({ attendees: guests(25) }, { store, shapeMail });
    expect(outcomes).toEqual(['created', ...Array(24).fill('unchanged')]);
    expect((await sentBy(oskar)).flatMap(({ to }) => to).sort()).toEqual(guests(25).sort());
  });

  it('stores the version that it mails, for both halves of a split', async () => {
    let seconds = 0;
    const clock = () => new Date(Date.UTC(2027, 0, 20, 9, 0, 100 * seconds++));
    const oskar = await organizing({ attendees: guests(25), hideAttendees: true }, { clock });
    await sentBy(oskar);
    const { uid } = await oskar.update(UID, { location: 'Hall' }, { occurrence: '2027-02-16', following: true });
    const mailed = new Set((await sentBy(oskar)).map(({ entries: [entry] }) => `${entry.uid} ${entry.stamp}`));
    const stored = await Promise.all(
      [UID, uid].map(async (one) => `${one} ${(await oskar.event(one)).series.master.stamp}`),
    );
    expect([...mailed].sort()).toEqual(stored.sort());
  });

  it('mails the event as it is at the commit, if it changed in between', async () => {
    const plain = await organizing({ attendees: guests(25) }, { store: fileStore() });
    let between = null;
    const shapeMail = async () => {
      between ??= plain.update(UID, { summary: 'Renamed' }).then(() => sentBy(plain));
      await between;
    };
    await mailboxOf(OSKAR, { store: plain.store, shapeMail }).update(UID, { location: 'Hall' });
    const mailed = (await sentBy(plain)).map(({ entries: [{ summary, location }] }) => `${summary} ${location}`);
    expect(mailed).toEqual(Array(25).fill('Renamed Hall'));
  });

  it.each([
    [{ attendees: guests(2000) }, 'hideAttendees'],
    [
      {
        attendees: guests(300),
        hideAttendees: true,
        attachments: [{ filename: 'a', content: new Uint8Array(900_000) }],
      },
      'links',
    ],
  ])('is refused before any is written if they would be too large, with the way out', async (fields, advice) => {
    let written = 0;
    await expect(organizing(fields, { shapeMail: () => void written++ })).rejects.toThrow(`256 MB. Use ${advice}`);
    expect(written).toBe(0);
  });
});
