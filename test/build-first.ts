import { buildEngine } from '../scripts/build-engine.js';

// Worker threads and the command line run from dist/, so tests need it fresh.
export const setup = () => buildEngine({ checked: true });
