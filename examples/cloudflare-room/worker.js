// A Cloudflare Email Worker that keeps rooms: one Durable Object for each address that is routed to it.
// A Worker is told no DMARC verdict, so From is believed: see docs/security.md.
import { EmailMessage } from 'cloudflare:email';
import { DurableObject } from 'cloudflare:workers';
import { acceptWhenFree, Mailbox } from 'imip';
import { durableObjectStore } from 'imip/cloudflare';

/** @typedef {{ ROOMS: DurableObjectNamespace<Room>, EMAIL: SendEmail, ZONE: string }} Env */

/** @type {ExportedHandler<Env>} */
export default {
  async email(message, env) {
    await env.ROOMS.getByName(message.to.toLowerCase()).receive(message.raw);
  },
};

/** @extends {DurableObject<Env>} */
export class Room extends DurableObject {
  #mailbox = new Mailbox({
    addresses: [this.ctx.id.name ?? ''],
    store: durableObjectStore(this.ctx.storage),
    policy: acceptWhenFree(),
    zone: this.env.ZONE,
  });

  /** @param {ReadableStream<Uint8Array>} raw */
  async receive(raw) {
    // The answer enters the outbox in the same commit, and the store sets the alarm.
    for (const { outcome, reason } of await this.#mailbox.process(raw, { addressed: true }))
      console.log(outcome, reason.code);
  }

  async alarm() {
    await this.#mailbox.send(async ({ from, to, raw }) => {
      for (const one of to) await this.env.EMAIL.send(new EmailMessage(from.address, one, new Blob([raw]).stream()));
    });
  }
}
