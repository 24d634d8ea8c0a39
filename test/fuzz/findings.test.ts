import { expect, it } from 'vitest';
import { readInvitations } from '../../src/imip/index.js';

it("a control character in Outlook's sequence number is dropped when it is read, as it is when it is written", () => {
  const calendar =
    'BEGIN:VCALENDAR\nBEGIN:VEVENT\nUID:a\nX-MICROSOFT-CDO-APPT-SEQUENCE:3\x01\nEND:VEVENT\nEND:VCALENDAR\n';
  expect(readInvitations(calendar).invitations[0].components[0].sequence).toBe(3);
});
