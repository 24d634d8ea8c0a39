import { admit } from '../inbound/organizer-trust.js';
import { record } from '../inbound/revisions.js';
import type { Case, Verdict } from '../inbound/verdict.js';

/** RFC 5546 §3.2.1. It names no attendees, so it is for whoever gets it. */
export function receivePublish(received: Case): Verdict {
  const admission = admit(received);
  return 'outcome' in admission ? admission : record(received, admission, 'set', received.message.entries);
}
