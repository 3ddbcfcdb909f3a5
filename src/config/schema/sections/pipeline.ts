import type * as z from 'zod/mini';
import { LIMITS } from '../../../base/limits';
import { formatCount } from '../../../base/words';
import { PREDICTORS } from '../../../timing/predictors';
import type { PredictorSettings } from '../../../timing/predictors/predictor';
import { choice, documented, either, key, section, trueOrFalse, wholeNumber } from '../fields';

const kindAmong = (predictors: typeof PREDICTORS) =>
  choice<string>(Object.fromEntries(predictors.map(({ name, description }) => [name, description])));
const SIMPLE = PREDICTORS.filter(({ name }) => name !== 'tournament');

/** A key that only some kinds read. */
function setting<Schema extends z.ZodMiniType>(name: keyof PredictorSettings, schema: Schema, description: string) {
  const defaults = PREDICTORS.flatMap(({ name: reader, defaults: { [name]: value } }) =>
    value === undefined ? [] : [`${typeof value === 'number' ? formatCount(value) : `\`${value}\``} for \`${reader}\``],
  );
  return key(schema, description, defaults.join(', '));
}

const tableLength = () => wholeNumber(1, 2 ** LIMITS.predictorBits);

const settings = () => ({
  rule: setting(
    'rule',
    choice({
      'not-taken': 'No branch is taken',
      taken: 'Every branch is',
      'backward-taken': 'Those that go back, as in loops',
    }),
    'What a static predictor says.',
  ),
  entries: setting('entries', tableLength(), "How many counters, histories, or a tournament's choosers."),
  history: setting(
    'history',
    wholeNumber(1, LIMITS.predictorBits),
    'How many outcomes a history holds. A table has a counter for each pattern of them.',
  ),
  tables: setting('tables', tableLength(), 'How many tables the address chooses between.'),
});

const componentPredictor = () =>
  either([
    kindAmong(SIMPLE),
    section(
      () => ({ kind: key(kindAmong(SIMPLE), 'The predictor.'), ...settings() }),
      '{ kind: bimodal, entries: 512 }',
    ),
  ]);

const predictor = section(
  () => ({
    kind: key(kindAmong(PREDICTORS), 'The predictor.', '`bimodal`'),
    ...settings(),
    chooseBy: setting(
      'chooseBy',
      choice({ history: 'The last outcomes of all branches', address: "The branch's address" }),
      "What picks a tournament's chooser.",
    ),
    first: key(componentPredictor(), "One of a tournament's predictors, with the same keys.", '`pag`'),
    second: key(componentPredictor(), 'The other.', '`gag`'),
  }),
  '{ kind: gshare, history: 8 }',
);

const targets = () => wholeNumber(0, 65_536);

const btb = section(
  () => ({
    entries: key(targets(), 'How many targets it holds.'),
    ways: key(wholeNumber(1, 1024), 'Its associativity, with LRU.', '1'),
  }),
  '{ entries: 32, ways: 2 }',
);

const queue = (suggestions: number[]) => documented(wholeNumber(1, LIMITS.reorderBuffer), { suggestions });
const cycles = (least: number) => wholeNumber(least, 10_000);

export const pipelineKeys = () => ({
  stages: key(wholeNumber(5, 6), 'Under `in-order`. A sixth stage makes the address, before the fetch.', '5'),
  forwarding: key(trueOrFalse(), 'Under `in-order`, whether results go straight to the execute stage.', '`true`'),
  width: key(
    documented(wholeNumber(1, 16), { suggestions: [2, 4] }),
    'Under `out-of-order`, how many instructions each stage takes in a cycle.',
    '4',
  ),
  issueQueue: key(queue([16, 32]), 'Under `out-of-order`, how many instructions can wait to execute.', '32'),
  reorderBuffer: key(queue([64, 128]), 'Under `out-of-order`, how many instructions can be in flight.', '128'),
  loadStoreQueue: key(queue([16, 32]), 'Under `out-of-order`, how many loads and stores can be in flight.', '32'),
  multiply: key(cycles(1), "A pipeline's cycles for a multiply.", '3'),
  divide: key(cycles(1), "A pipeline's cycles for a divide or a remainder.", '32'),
  mispredict: key(
    cycles(1),
    'The cycles that a mispredict costs a pipeline, if nothing else waits and a fetch takes one.',
    '2 with 5 stages, 3 with 6, 7 out of order',
  ),
  predictor: key(
    either([kindAmong(PREDICTORS), predictor]),
    'How a pipeline guesses the direction of a branch.',
    '`bimodal`',
  ),
  btb: key(
    either([targets(), btb]),
    'The branch target buffer. Without one, targets written in the instruction are known, and others never.',
    'none',
  ),
  returnStack: key(wholeNumber(0, 1024), 'How many return addresses are remembered.', '8'),
});
