/** The parts that we read of the REST API under a driver's web UI. Names are Spark's. */

export interface RestExecutor {
  id: string;
  hostPort: string;
  isActive: boolean;
  totalCores: number;
  maxMemory: number;
  activeTasks: number;
  completedTasks: number;
  addTime: string;
  removeTime?: string;
  removeReason?: string;
}

export interface RestJob {
  jobId: number;
  jobTags: string[];
  stageIds: number[];
  status: 'RUNNING' | 'SUCCEEDED' | 'FAILED' | 'UNKNOWN';
}

/** One attempt at a stage. */
export interface RestStage {
  stageId: number;
  attemptId: number;
  status: 'ACTIVE' | 'COMPLETE' | 'FAILED' | 'PENDING' | 'SKIPPED';
  numTasks: number;
  firstTaskLaunchedTime?: string;
  rddIds: number[];
  submissionTime?: string;
  completionTime?: string;
}

export interface RestTask {
  taskId: number;
  index: number;
  partitionId: number;
  launchTime: string;
  duration?: number;
  executorId: string;
  status: 'RUNNING' | 'GET RESULT' | 'SUCCESS' | 'FAILED' | 'KILLED' | 'UNKNOWN';
  errorMessage?: string;
  taskMetrics?: {
    diskBytesSpilled: number;
    inputMetrics: { bytesRead: number; recordsRead: number };
    outputMetrics: { bytesWritten: number; recordsWritten: number };
    shuffleReadMetrics: {
      fetchWaitTime: number;
      remoteBytesRead: number;
      localBytesRead: number;
      recordsRead: number;
    };
    /** `writeTime` is in nanoseconds, and every other time in milliseconds. */
    shuffleWriteMetrics: { bytesWritten: number; writeTime: number; recordsWritten: number };
  };
}

export interface RestPlanNode {
  /** Rises from the plan's root to its leaves. */
  nodeId: number;
  nodeName: string;
  wholeStageCodegenId?: number;
}

interface RestApplication {
  id: string;
  attempts: { startTimeEpoch: number; duration: number }[];
}

const TIMEOUT_MS = 10_000;

async function request(url: string): Promise<Response> {
  const response = await fetch(url, { signal: AbortSignal.timeout(TIMEOUT_MS) });
  if (response.ok) return response;
  await response.body?.cancel();
  throw new Error(`it answered with status ${response.status}`);
}

async function get<Answer>(url: string): Promise<Answer> {
  return (await (await request(url)).json()) as Answer;
}

export class SparkUi {
  private readonly api: string;

  private constructor(
    private readonly base: string,
    readonly applicationId: string,
    /** How far the driver's clock is ahead of this machine's. */
    private readonly skewMs: number,
  ) {
    this.api = `${base}/api/v1/applications/${applicationId}`;
  }

  static async open(address: string): Promise<SparkUi> {
    const base = address.replace(/\/+$/, '');
    const asked = Date.now();
    const [application] = await get<RestApplication[]>(`${base}/api/v1/applications`);
    const attempt = application?.attempts[0];
    if (!attempt) throw new Error('it shows no application');
    // A running application's duration reaches to the moment of the answer.
    const theirs = attempt.startTimeEpoch + attempt.duration;
    const skewMs = theirs - Math.min(Math.max(theirs, asked), Date.now());
    return new SparkUi(base, application.id, skewMs);
  }

  /** One of Spark's times, such as `2024-03-27T02:30:00.000GMT`, on this machine's clock. */
  epochMs(time: string): number {
    return Date.parse(time.replace('GMT', 'Z')) - this.skewMs;
  }

  /** Lost executors too. The driver is left out unless it runs the tasks, as in local mode. */
  async executors(): Promise<RestExecutor[]> {
    const all = await get<RestExecutor[]>(`${this.api}/allexecutors`);
    return all
      .filter(({ totalCores }) => totalCores > 0)
      .sort((a, b) => a.id.localeCompare(b.id, 'en', { numeric: true }));
  }

  jobs(): Promise<RestJob[]> {
    return get(`${this.api}/jobs`);
  }

  async stageAttempts(stageId: number): Promise<RestStage[]> {
    const attempts = await get<RestStage[]>(`${this.api}/stages/${stageId}?details=false`);
    return attempts.sort((a, b) => a.attemptId - b.attemptId);
  }

  async planNodes(execution: string): Promise<RestPlanNode[]> {
    const url = `${this.api}/sql/${execution}?details=true&planDescription=false`;
    return (await get<{ nodes: RestPlanNode[] }>(url)).nodes;
  }

  async stagePage({ stageId, attemptId }: RestStage): Promise<string> {
    return (await request(`${this.base}/stages/stage/?id=${stageId}&attempt=${attemptId}`)).text();
  }

  /** In the order that they were launched, without the first `offset`. */
  tasks({ stageId, attemptId }: RestStage, offset: number): Promise<RestTask[]> {
    const page = `offset=${offset}&length=${2 ** 30}&sortBy=ID`;
    return get(`${this.api}/stages/${stageId}/${attemptId}/taskList?${page}`);
  }
}
