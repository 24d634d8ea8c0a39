import { ImipError } from '../../errors.js';
import { endsBefore, type StoredEvent, SUCCESSOR, toTime } from '../../itip/index.js';
import type { EditOptions, Mailbox, Receipt } from '../../mailbox/index.js';

/** A client that lost the response sends the request again, so what is cancelled already gets an empty receipt. */
export async function cancelOnce(mailbox: Mailbox, uid: string, options: EditOptions): Promise<Receipt> {
  try {
    return await mailbox.cancel(uid, options);
  } catch (error) {
    const isRefusal = error instanceof ImipError && (error.code === 'not-allowed' || error.code === 'not-found');
    const event = isRefusal ? await mailbox.event(uid) : null;
    if (event?.role !== 'organizer' || !isCancelled(event, options)) throw error;
    return { uid, changes: [], mails: [], notices: [] };
  }
}

function isCancelled({ cancelled, series: { master } }: StoredEvent, { occurrence, following }: EditOptions): boolean {
  if (cancelled || master === null || occurrence === undefined) return cancelled;
  const time = toTime(occurrence);
  if (!following) return master.recurrence?.hasException(time) ?? false;
  // After a split the later dates still take place, under another UID.
  return master.recurrence !== null && endsBefore(master, time) && !master.component.get(SUCCESSOR);
}
