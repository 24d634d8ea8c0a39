// An AWS Lambda that keeps rooms. The receipt rule in Amazon SES has two actions: store the mail in S3, then call this.
// Call it every few minutes on a schedule too, so that answers which SES put off are tried again.
// It needs the packages imip, pg, @aws-sdk/client-s3 and @aws-sdk/client-sesv2. Bundle it as CommonJS.
import { GetObjectCommand, S3Client } from '@aws-sdk/client-s3';
import { SESv2Client, SendEmailCommand } from '@aws-sdk/client-sesv2';
import { acceptWhenFree, DeliveryError, Mailbox } from 'imip';
import { postgresStore } from 'imip/postgres';

const { BUCKET, DATABASE_URL = '', ROOMS = '', ZONE = 'UTC' } = process.env;
const [s3, ses] = [new S3Client(), new SESv2Client()];
const store = postgresStore(DATABASE_URL, { connections: 2 });
const rooms = ROOMS.split(/\s*,\s*/).map(
  (address) => new Mailbox({ addresses: [address], store, policy: acceptWhenFree(), zone: ZONE }),
);

/** @typedef {{ recipients: string[], dmarcVerdict?: { status: string } }} Receipt */
/** @param {{ Records?: { ses: { mail: { messageId: string }, receipt: Receipt } }[] }} event */
export async function handler({ Records = [] }) {
  for (const { mail, receipt } of Records.map((record) => record.ses)) {
    const { Body } = await s3.send(new GetObjectCommand({ Bucket: BUCKET, Key: mail.messageId }));
    if (!Body) throw new Error(`S3 gave no content for ${mail.messageId}.`);
    const raw = await Body.transformToByteArray();
    // A room answers only what passes DMARC. Other bookings are stored, and left to a person.
    const verdict = receipt.dmarcVerdict?.status;
    const authentication = verdict === 'PASS' ? 'pass' : verdict === 'FAIL' ? 'fail' : 'none';
    for (const room of rooms.filter((one) => receipt.recipients.some((address) => one.isOwner(address))))
      await room.process(raw, { authentication, addressed: true });
  }
  for (const room of rooms) await room.send(sendBySes);
}

/** @param {import('imip').OutgoingMail} mail */
async function sendBySes({ to, raw }) {
  try {
    await ses.send(new SendEmailCommand({ Destination: { ToAddresses: to }, Content: { Raw: { Data: raw } } }));
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    throw new DeliveryError(error.message, { permanent: error.name === 'MessageRejected', cause: error });
  }
}
