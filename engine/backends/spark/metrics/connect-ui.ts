import type { SparkSession } from '../connect/session.ts';
import { SparkUi, type RestExecutor } from './rest.ts';

export type UiConnection = { executors: RestExecutor[] } & (
  | { ui: SparkUi }
  /** Why there is no UI, and what is missing without it. */
  | { ui?: undefined; message: string }
);

function without(cause: string): UiConnection {
  const message =
    `${cause}, so only stage progress is shown: no executors, tasks or shuffle sizes. ` +
    "Give the driver's web address with --spark-ui, such as http://HOST:4040.";
  return { executors: [], message };
}

/** Connect cannot be asked where its UI is, but it can confirm that an address is the right one. */
export async function connectUi(
  session: SparkSession,
  address: string | undefined,
): Promise<UiConnection> {
  if (!address) return without("The address of Spark's UI is not set");
  const applicationId = await session.setting('spark.app.id');
  try {
    const ui = await SparkUi.open(address);
    if (applicationId && applicationId !== ui.applicationId) {
      return without(`The UI at ${address} belongs to another Spark application`);
    }
    return { ui, executors: await ui.executors() };
  } catch {
    return without(`Spark's UI at ${address} cannot be read`);
  }
}
