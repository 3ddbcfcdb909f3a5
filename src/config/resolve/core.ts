import { LIMITS } from '../../base/limits';
import { formatCount, listOf } from '../../base/words';
import type { CoreModel, CoreSpec, PipelineSpec, PredictorSpec } from '../../engine/machine';
import { LEAST_PENALTY } from '../../timing/pipeline/out-of-order';
import { predictorNamed, PREDICTORS } from '../../timing/predictors';
import type { PredictorSettings } from '../../timing/predictors/predictor';
import type { Complain } from '../checks/hierarchy';
import type { ConfigInput } from '../schema';
import { type ConfigNode, nodeAt, type Path, presentEntries } from '../syntax/tree';

type CoreInput = NonNullable<ConfigInput['core']>;
type PredictorInput = string | (PredictorSettings & { kind?: string; first?: PredictorInput; second?: PredictorInput });

const PIPELINES: CoreModel[] = ['in-order', 'out-of-order'];

const [OVERRIDE, OWN, INHERITED] = [0, 1, 2];

/** The models that read each key. */
const READERS: Partial<Record<keyof CoreInput, CoreModel[]>> = {
  stages: ['in-order'],
  forwarding: ['in-order'],
  ...Object.fromEntries(
    ['width', 'issueQueue', 'reorderBuffer', 'loadStoreQueue'].map((key) => [key, ['out-of-order']]),
  ),
  ...Object.fromEntries(
    ['multiply', 'divide', 'mispredict', 'predictor', 'btb', 'returnStack'].map((key) => [key, PIPELINES]),
  ),
};

export function resolveCore(input: CoreInput = {}, root: ConfigNode, complain: Complain): CoreSpec {
  if (input.window !== undefined && input.model === undefined)
    complain('timing', ['core', 'window'], 'Only the overlapped model has a window; add "model: overlapped"');
  const { model = 'blocking', storeBuffer = 0, clock = null } = input;
  // A file, or an override, that changes the model need not remove the keys that it inherits.
  const depthOf = (key: string) => {
    const place = nodeAt(root, ['core', key])?.keyPlace;
    return place?.span === undefined ? OVERRIDE : place.file === root.place.file ? OWN : INHERITED;
  };
  const isOverridden = (key: string) =>
    input.model !== undefined && (depthOf(key) === INHERITED || depthOf('model') < depthOf(key));
  for (const [key] of presentEntries(input)) {
    const readers = READERS[key as keyof CoreInput];
    if (readers && !readers.includes(model) && !isOverridden(key))
      complain(
        'timing',
        ['core', key],
        `The ${model} model has no ${key}; it needs ${listOf(readers.map((reader) => `"model: ${reader}"`))}`,
      );
  }
  const isRaised = model === 'out-of-order' && isOverridden('mispredict');
  const mispredict = isRaised ? input.mispredict && Math.max(input.mispredict, LEAST_PENALTY) : input.mispredict;
  const pipeline = PIPELINES.includes(model)
    ? resolvePipeline({ ...input, mispredict }, model === 'in-order', complain)
    : null;
  const window = input.window ?? (model === 'out-of-order' ? pipeline?.loadStoreQueue : undefined) ?? 16;
  return { model, window, storeBuffer, clock, pipeline };
}

function resolvePipeline(input: CoreInput, isInOrder: boolean, complain: Complain): PipelineSpec {
  const { stages = 5, forwarding = true, issueQueue = 32, reorderBuffer = 128, loadStoreQueue = 32 } = input;
  const { multiply = 3, divide = 32, mispredict = isInOrder ? stages - 3 : 7, returnStack = 8 } = input;
  if (!isInOrder && mispredict < LEAST_PENALTY)
    complain(
      'timing',
      ['core', 'mispredict'],
      `Out of order, a branch executes ${LEAST_PENALTY} cycles after its fetch, so mispredict is at least that`,
    );
  const { entries = 0, ways = 1 } = typeof input.btb === 'number' ? { entries: input.btb } : (input.btb ?? {});
  if (typeof input.btb === 'object' && (input.btb.entries === undefined || entries % ways !== 0))
    complain(
      'timing',
      ['core', 'btb'],
      'A BTB needs entries that are a multiple of its ways, as in "{ entries: 32, ways: 2 }"',
    );
  return {
    ...{ stages, forwarding, issueQueue, reorderBuffer, loadStoreQueue, multiply, divide, mispredict, returnStack },
    width: isInOrder ? 1 : (input.width ?? 4),
    predictor: resolvePredictor(input.predictor ?? {}, 'bimodal', ['core', 'predictor'], complain),
    btb: entries > 0 ? { sets: entries / ways, ways } : null,
  };
}

function resolvePredictor(input: PredictorInput, usualKind: string, path: Path, complain: Complain): PredictorSpec {
  const { kind = usualKind, ...given } = typeof input === 'string' ? { kind: input } : input;
  const { first = {}, second = {}, ...settings } = given;
  const reads = (name: string, key: string) =>
    key in predictorNamed(name).defaults || (name === 'tournament' && (key === 'first' || key === 'second'));
  for (const [key] of presentEntries<unknown>(given).filter(([name]) => !reads(kind, name))) {
    const readers = PREDICTORS.map(({ name }) => name).filter((name) => reads(name, key));
    complain('timing', [...path, key], `${kind} has no ${key}; that is for ${listOf(readers, 'and')}`);
  }
  const spec: PredictorSpec = {
    ...{ kind, rule: 'not-taken', entries: 1, history: 0, tables: 1, chooseBy: 'history' },
    ...predictorNamed(kind).defaults,
    ...Object.fromEntries(presentEntries<unknown>(settings)),
    components:
      kind !== 'tournament'
        ? []
        : [
            resolvePredictor(first, 'pag', [...path, 'first'], complain),
            resolvePredictor(second, 'gag', [...path, 'second'], complain),
          ],
  };
  if (spec.tables * 2 ** spec.history > 2 ** LIMITS.predictorBits)
    complain(
      'limit',
      path,
      `${formatCount(spec.tables)} tables with ${spec.history} bits of history are over the limit of ${formatCount(2 ** LIMITS.predictorBits)} counters`,
    );
  return spec;
}
