/**
 * The worker pool. A job is a number of independent tasks. The calling thread takes tasks like any
 * worker and returns when all are done, so jobs are synchronous but for `startJob`, and a worker that is slow to start,
 * or that lacks the permission to, costs speed and nothing else.
 */
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { isGranted } from "../../permissions.ts";
import { type Arena, ArenaFullError, type ArenaHandle } from "./arena.ts";
import type { Backend, BackendName } from "./backend.ts";
import type { Blas } from "./blas.ts";
import { onCollection } from "./shared_memory.ts";
import { threads } from "./threads.ts";

/** Work that any thread can do. The payload is cloned for each, so large arrays in it must be shared memory. */
export interface Job<Payload> {
  /** The `import.meta.url` of the module that exports the job, and the name under which it does. */
  readonly module: string;
  readonly name: string;
  run(blas: Blas, payload: Payload, task: number): void;
}

/** Work that needs no common arena. What a task returns is cloned back to the caller. */
export interface Errand<Payload, Reply> {
  readonly module: string;
  readonly name: string;
  run(payload: Payload, task: number): Reply;
}

/** Deno's ports look for other ports in every property of a message, each array element included, but not in a set. */
type Sealed<T> = Set<T>;

/** Wraps a large value for a message. */
export function seal<T>(value: T): Sealed<T> {
  return new Set([value]);
}

/** The value back. */
export function unseal<T>([value]: Sealed<T>): T {
  return value;
}

/** What a worker is sent: a job with its arena, or an errand with the port for its replies. */
export interface Assignment {
  module: string;
  name: string;
  backend: BackendName;
  /** The size of the pool. */
  threads: number;
  payload: Sealed<unknown>;
  tasks: number;
  board: Int32Array;
  arena?: { id: number; handle: ArenaHandle };
  replies?: MessagePort;
}

// The board that the threads of a job share: four counters, then the text of the first failure.
const NEXT = 0, FINISHED = 1, FAILURE = 2, TEXT_LENGTH = 3, TEXT = 4, BOARD_SIZE = 256;
const ARENA_FULL = 1, OTHER_FAILURE = 2;

/** How often to look at the board before sleeping: the last task usually ends sooner than a sleeper wakes. */
const SPINS = 20_000;

const workers: Worker[] = [];
const arenaIds = new WeakMap<Arena, number>();
let arenasShared = 0;

function startWorkers(count: number): Worker[] {
  const script = new URL("./worker.ts", import.meta.url);
  if (workers.length < count && (script.protocol !== "file:" || isGranted({ name: "read", path: script }))) {
    if (workers.length === 0) onCollection(() => workers.forEach((worker) => worker.postMessage("collect")));
    while (workers.length < count) {
      const worker = new Worker(script, { workerData: workers.length + 1 });
      worker.on(
        "error",
        (error) => console.error(`A worker thread stopped; continuing without it. ${error}`),
      );
      worker.unref();
      workers.push(worker);
    }
  }
  return workers.slice(0, count);
}

/** With this many entries in a sparse matrix, the work on it will need the workers. */
const WORTH_WORKERS = 2e5;

/** For a matrix with enough `entries`, starts the workers and has them load a module before its work comes. */
export function prepareWorkers(module: string, entries: number): void {
  if (entries < WORTH_WORKERS) return;
  for (const worker of startWorkers(threads.count - 1)) worker.postMessage({ load: module });
}

/** Whether a job still has a task that no thread has taken. */
export function hasTasksLeft({ board, tasks }: Assignment): boolean {
  return Atomics.load(board, NEXT) < tasks;
}

/** Takes tasks from the board until none is left. After a failure the rest are only counted. */
export function takeTasks(run: (task: number) => void, tasks: number, board: Int32Array): void {
  for (let task; (task = Atomics.add(board, NEXT, 1)) < tasks;) {
    try {
      if (Atomics.load(board, FAILURE) === 0) run(task);
    } catch (error) {
      const kind = error instanceof ArenaFullError ? ARENA_FULL : OTHER_FAILURE;
      if (Atomics.compareExchange(board, FAILURE, 0, kind) === 0) {
        const text = String((error as Error).stack ?? error).slice(0, BOARD_SIZE - TEXT);
        board.set(Array.from(text, (letter) => letter.charCodeAt(0)), TEXT);
        board[TEXT_LENGTH] = text.length;
      }
    }
    if (Atomics.add(board, FINISHED, 1) === tasks - 1) Atomics.notify(board, FINISHED);
  }
}

/** How many threads can work on an arena. */
export function threadsFor(arena: Arena): number {
  return Math.min(threads.count, arena.handle.slots);
}

function newBoard(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4 * BOARD_SIZE));
}

/** Posts the tasks to the helpers, takes part in them, and waits for the rest. */
function share(
  backend: Backend,
  tasks: number,
  post: (board: Int32Array) => void,
  run: (task: number) => void,
): void {
  const board = newBoard();
  withOwnThreadsOnly(backend, () => {
    post(board);
    complete(board, tasks, run);
  });
}

/** Takes the tasks that are left on a board, and waits for the others. Throws if any of them failed. */
function complete(board: Int32Array, tasks: number, run: (task: number) => void): void {
  let ownFailure: { error: unknown } | undefined;
  takeTasks(
    (task) => {
      try {
        run(task);
      } catch (error) {
        throw (ownFailure = { error }).error;
      }
    },
    tasks,
    board,
  );
  for (let spin = 0, finished; (finished = Atomics.load(board, FINISHED)) < tasks; spin++) {
    if (spin > SPINS) Atomics.wait(board, FINISHED, finished);
  }
  if (ownFailure) throw ownFailure.error;
  if (board[FAILURE] === 0) return;
  const text = String.fromCharCode(...board.subarray(TEXT, TEXT + board[TEXT_LENGTH]));
  throw board[FAILURE] === ARENA_FULL
    ? new ArenaFullError(text)
    : new Error(`A parallel task failed. ${text}`);
}

/** Runs tasks 0 to `tasks - 1` of a job, in any order and on any threads, with single-threaded kernels. */
export function runJob<P>(job: Job<P>, backend: Backend, blas: Blas, payload: P, tasks: number): void {
  const run = (): void => startJob(job, backend, blas, payload, tasks)();
  if (helpersFor(blas.arena, tasks).length === 0) run();
  else withOwnThreadsOnly(backend, run);
}

function helpersFor(arena: Arena, tasks: number): Worker[] {
  return startWorkers(Math.max(0, Math.min(threadsFor(arena), tasks) - 1));
}

/**
 * Lets the workers begin a job while the caller does something else. The function that is returned does the tasks
 * that are left and waits for the others; it must be called once. The back end's own threads are left as they are.
 */
export function startJob<P>(
  job: Job<P>,
  backend: Backend,
  blas: Blas,
  payload: P,
  tasks: number,
): () => void {
  const { arena } = blas, helpers = helpersFor(arena, tasks);
  if (helpers.length === 0) {
    return () => {
      for (let task = 0; task < tasks; task++) job.run(blas, payload, task);
    };
  }
  if (!arenaIds.has(arena)) arenaIds.set(arena, ++arenasShared);
  const assignment = {
    ...{
      module: job.module,
      name: job.name,
      backend: backend.name,
      threads: threads.count,
      payload: seal(payload),
      tasks,
    },
    arena: { id: arenaIds.get(arena)!, handle: arena.handle },
    board: newBoard(),
  } satisfies Assignment;
  for (const worker of helpers) worker.postMessage(assignment);
  return () => complete(assignment.board, tasks, (task) => job.run(blas, payload, task));
}

/**
 * Shares the tasks of an errand between the workers and `runHere`, each on one thread.
 * Returns the replies of those that the workers took.
 */
export function runErrand<P, Reply>(
  errand: Errand<P, Reply>,
  backend: Backend,
  payload: P,
  tasks: number,
  runHere: (task: number) => void,
): Map<number, Reply> {
  const { count } = threads,
    helpers = startWorkers(Math.min(count, tasks) - 1),
    replies = new Map<number, Reply>();
  const channels = helpers.map(() => new MessageChannel());
  const assignment = {
    module: errand.module,
    name: errand.name,
    backend: backend.name,
    threads: count,
    payload: seal(payload),
    tasks,
  };
  try {
    share(
      backend,
      tasks,
      (board) =>
        channels.forEach(({ port2 }, k) =>
          helpers[k].postMessage({ ...assignment, board, replies: port2 } satisfies Assignment, [port2])
        ),
      (task) => {
        [threads.count, threads.reserved] = [1, count];
        try {
          runHere(task);
        } finally {
          [threads.count, threads.reserved] = [count, 1];
        }
      },
    );
    for (const { port1 } of channels) {
      for (let mail; (mail = receiveMessageOnPort(port1));) {
        replies.set(mail.message.task, unseal(mail.message.reply));
      }
    }
    return replies;
  } finally {
    for (const { port1 } of channels) port1.close();
  }
}

let confined = false;

/** Runs work with the back end's own threads switched off, so that they do not compete with the pool. */
export function withOwnThreadsOnly<T>(backend: Backend, work: () => T): T {
  if (confined || threads.index > 0) return work();
  confined = true;
  backend.useThreads?.(1);
  try {
    return work();
  } finally {
    confined = false;
    backend.useThreads?.(threads.count);
  }
}
