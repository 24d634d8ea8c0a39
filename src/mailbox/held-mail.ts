import { approve, dismiss, expiryOf, notHeld } from '../itip/index.js';
import type { Desk } from './desk.js';
import { concludeMessage, withBusyTime } from './processing.js';
import type { HeldMail, Receipt, Result } from './results.js';

export async function listHeld(desk: Desk): Promise<HeldMail[]> {
  const all = (await desk.read().holding()).flatMap(({ uid, held }) =>
    held.map((one): HeldMail => {
      const { id, reason, receivedAt, message } = one;
      const { method, from, entries } = message;
      return {
        id,
        uid,
        method: method ?? 'PUBLISH',
        from,
        reason,
        receivedAt,
        expiresAt: expiryOf(one, desk.settings),
        entries,
      };
    }),
  );
  const now = desk.settings.clock();
  return all
    .filter(({ expiresAt }) => expiresAt > now)
    .sort((one, other) => one.receivedAt.getTime() - other.receivedAt.getTime());
}

export async function approveHeld(id: string, desk: Desk): Promise<Result> {
  const uid = await uidHolding(id, desk);
  const result = await desk.commit([uid], async (commit) => {
    const state = await commit.state(uid);
    const message = state.held.find((held) => held.id === id)?.message ?? notHeld(id);
    const decision = approve(state, id, await withBusyTime(message, commit));
    return concludeMessage(state, decision, { ...message, authentication: undefined }, commit, {});
  });
  desk.announce(result);
  return result;
}

export async function dismissHeld(id: string, desk: Desk, comment: string | undefined): Promise<Receipt> {
  return desk.act(await uidHolding(id, desk), (state, context) => dismiss(state, id, { ...context, comment }));
}

async function uidHolding(id: string, desk: Desk): Promise<string> {
  return (await listHeld(desk)).find((held) => held.id === id)?.uid ?? notHeld(id);
}
