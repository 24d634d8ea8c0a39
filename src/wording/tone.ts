import type { Answer, Purpose } from './card-phrases.js';

/** What kind of news something is, which a card shows by colour. */
export type Tone = 'info' | 'good' | 'warning' | 'bad' | 'muted';

/** The tones that stand out. */
export type Emphasis = Exclude<Tone, 'info' | 'muted'>;

const EMPHASES: Partial<Record<Purpose, Emphasis>> = {
  ACCEPTED: 'good',
  COMPLETED: 'good',
  TENTATIVE: 'warning',
  update: 'warning',
  proposal: 'warning',
  DECLINED: 'bad',
  cancellation: 'bad',
  uninvitation: 'bad',
  proposalDeclined: 'bad',
};

export function emphasisOf(news: Purpose | Answer): Emphasis | undefined {
  return EMPHASES[news];
}
