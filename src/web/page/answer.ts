import type { Attendee } from '../../ical/index.js';
import type { EventState, Owner } from '../../itip/index.js';
import type { CommitGuard, Mailbox, RsvpLink } from '../../mailbox/index.js';
import { oneLine } from '../../wording/index.js';
import { readBody } from '../body.js';
import { DayNote } from '../day-note.js';
import { guestIn, invitationIn, liveEntries } from './standing.js';

export const PARTSTATS = { accept: 'ACCEPTED', tentative: 'TENTATIVE', decline: 'DECLINED' } as const;
export const LONGEST_NOTE = 500;
/** A character of the note takes up to nine bytes in a form. */
const MOST_FORM_BYTES = 8192;
/** Each answer can leave a webhook and a CalDAV write in the outbox. */
const MOST_ANSWERS = 20;

export type Choice = keyof typeof PARTSTATS;

/** What a guest sends. */
export interface AnswerForm {
  readonly answer: Choice;
  readonly note: string;
  /** The mark of the times that the page showed. */
  readonly times: string;
}

/** `outdated` stands for all that the guest has to look at anew: other times, a cancellation, no invitation. */
export type AnswerOutcome = 'recorded' | 'repeated' | 'outdated' | 'tooOften';

/** Carries an outcome out of a commit that is rolled back. */
class NotRecorded extends Error {
  readonly outcome: AnswerOutcome;

  constructor(outcome: AnswerOutcome) {
    super(outcome);
    this.outcome = outcome;
  }
}

export function choiceOf(text: string | null): Choice | undefined {
  return text !== null && Object.hasOwn(PARTSTATS, text) ? (text as Choice) : undefined;
}

/** Null if it is not the page's form. */
export async function readForm(request: Request): Promise<AnswerForm | null> {
  const body = await readBody(request, ['application/x-www-form-urlencoded'], MOST_FORM_BYTES);
  const fields = new URLSearchParams(new TextDecoder().decode(body));
  const [answer, times] = [choiceOf(fields.get('answer')), fields.get('times')];
  return answer && times ? { answer, times, note: oneLine(fields.get('note') ?? '', LONGEST_NOTE) } : null;
}

/** All that can refuse the answer is checked in the commit that would record it. */
export async function recordForm(mailbox: Mailbox, link: RsvpLink, form: AnswerForm): Promise<AnswerOutcome> {
  const { uid, attendee, occurrence } = link;
  const now = mailbox.clock();
  const count = new DayNote<{ day: string; answers: number }>(['answers', uid, attendee.toLowerCase()], now);
  const day = now.toISOString().slice(0, 10);
  const guard: CommitGuard = {
    lock: count.lock,
    async before() {},
    async after(stored) {
      const earlier = await count.read(stored);
      const answers = earlier?.day === day ? earlier.answers + 1 : 1;
      if (answers > MOST_ANSWERS) throw new NotRecorded('tooOften');
      await count.write(stored, { day, answers });
    },
  };
  const check = (state: EventState, owner: Owner) => {
    const invitation = invitationIn({ state, owner }, link);
    const guests = liveEntries(invitation, link).flatMap((entry) => guestIn(entry, link) ?? []);
    if (guests.length === 0 || invitation.times !== form.times) throw new NotRecorded('outdated');
    const isSame = ({ partstat, comment }: Attendee) =>
      partstat === PARTSTATS[form.answer] && (comment ?? '') === form.note;
    if (guests.every(isSame)) throw new NotRecorded('repeated');
  };
  const options = { occurrence: occurrence ?? undefined, comment: form.note || undefined, check };
  try {
    await mailbox.guarded(guard).recordAnswer(uid, attendee, form.answer, options);
    return 'recorded';
  } catch (error) {
    if (error instanceof NotRecorded) return error.outcome;
    throw error;
  }
}
