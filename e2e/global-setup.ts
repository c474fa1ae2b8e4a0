import { startServer } from './server.ts';

/** With PLAYWRIGHT_TEST_BASE_URL set, the tests use the server at that address instead. */
export default async function globalSetup() {
  if (process.env.PLAYWRIGHT_TEST_BASE_URL) return;
  const { url, stop } = await startServer();
  process.env.PLAYWRIGHT_TEST_BASE_URL = url;
  return stop;
}
