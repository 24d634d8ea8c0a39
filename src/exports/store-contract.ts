export { type StoreClause, storeContract } from '../store/contract/index.js';
