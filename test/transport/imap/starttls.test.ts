import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { watchImap } from '../../../src/exports/imap.js';
import { MIRA, mailboxOf } from '../../mailbox/office.js';

test('a server that offers no STARTTLS never sees the password', async () => {
  let heard = '';
  const server = createServer((socket) => {
    socket.on('error', () => {}).write('* OK [CAPABILITY IMAP4rev1 AUTH=PLAIN] Ready\r\n');
    socket.on('data', (line) => {
      heard += line;
      socket.write(`* CAPABILITY IMAP4rev1 AUTH=PLAIN\r\n${String(line).split(' ')[0]} OK\r\n`);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close());
  // This spelling of the loopback address is taken for another machine.
  const watch = watchImap(`imap://mira@127.1:${server.address().port}`, mailboxOf(MIRA), { password: 'secret' });
  await expect(watch.next()).rejects.toThrow(/offers no STARTTLS.*imaps:/);
  expect(heard).not.toMatch(/LOGIN|AUTHENTICATE/);
});
