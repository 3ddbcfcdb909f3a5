// The machine must be built before the program runs, so its cores are chosen from what the executable can do.
import { LIMITS } from '../../../base/limits';
import type { ProgramObject } from '../../../programs/debug/program-object';
import { environmentOf } from '../capture/running';
import type { Launch } from './request';

const SPARE_CORES = 16;
/** OpenMP would take one for each CPU, and the result would then differ from machine to machine. */
const OPENMP_THREADS = 4;

const STARTS_THREADS = /^(pthread_create|thrd_create)(@|$)|_M_start_thread/;
/** A static executable has this whether or not it uses it. */
const LOADS_LIBRARIES = /^dlopen(@|$)/;
const OPENMP = /^(GOMP_parallel|__kmpc_fork)/;
const STARTS_NO_THREADS = /^(ld-linux[\w-]*|lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+|c\+\+|c\+\+abi|atomic|z))\.so/;

export interface ThreadPlan {
  cores: number;
  /** Added to the program's environment. */
  env: Record<string, string>;
  notes: string[];
}

export function planThreads(object: ProgramObject | undefined, launch: Launch, configCores: number): ThreadPlan {
  const own = environmentOf(launch);
  const usesOpenMp =
    object !== undefined && (object.hasSymbol(OPENMP) || object.needed.some((name) => /^lib[gi]?omp/.test(name)));
  const mayStartThreads =
    usesOpenMp ||
    !object ||
    object.hasSymbol(STARTS_THREADS) ||
    (object.needed.length > 0 && object.hasSymbol(LOADS_LIBRARIES)) ||
    !object.needed.every((name) => STARTS_NO_THREADS.test(name));
  const plan: ThreadPlan = {
    cores: mayStartThreads ? Math.max(configCores, SPARE_CORES) : configCores,
    env: {},
    notes: [],
  };
  if (!usesOpenMp) return plan;
  // How long a thread spins before it sleeps depends on the machine's CPUs too.
  if (own.OMP_WAIT_POLICY === undefined) plan.env.OMP_WAIT_POLICY = 'passive';
  if (own.OMP_NUM_THREADS === undefined) {
    plan.env.OMP_NUM_THREADS = String(configCores > 1 ? configCores : OPENMP_THREADS);
    plan.notes.push(`OpenMP was offered ${plan.env.OMP_NUM_THREADS} threads; set OMP_NUM_THREADS for another number`);
  }
  const asked = parseInt(own.OMP_NUM_THREADS ?? '');
  return asked > plan.cores ? { ...plan, cores: Math.min(asked, LIMITS.cores) } : plan;
}
