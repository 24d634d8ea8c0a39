export { type PostgresOptions, postgresStore } from '../store/index.js';
