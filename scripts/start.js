import { setUp } from './steps.js';

await setUp();
// In this process, so that signals reach the server.
process.argv.splice(2, 0, 'serve');
await import(new URL('../bin/stagelight.js', import.meta.url).href);
