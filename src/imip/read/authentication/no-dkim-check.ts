import { ImipError } from '../../../errors.js';
import type * as Node from './dkim-check.js';

export const verifySignatures: typeof Node.verifySignatures = async () => {
  const message = "Checking DKIM needs Node. Here, trust your provider's verdict with authservIds or authentication.";
  throw new ImipError('unsupported', message);
};
