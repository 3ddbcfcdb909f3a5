import { formatCount, formatDecimal, formatPercent, ratio, sum } from '../../base/words';
import type { CoreSpec, PipelineSpec, PredictorSpec } from '../../engine/machine';
import type { Pipeline } from '../../timing/pipeline';
import { STALL_NAMES } from '../../timing/pipeline/causes';
import { BranchCount } from '../../timing/predictors/branch-unit';
import type { BranchReport, PipelineReport } from '../report';

export function pipelineReport(
  { slots, branches, forwardedLoads }: Pipeline,
  { width }: PipelineSpec,
  instructions: number,
): PipelineReport {
  const { counts } = branches;
  const branchesOf = (...kinds: BranchCount[]): BranchReport => {
    const [count, mispredicts] = [0, 1].map((offset) => sum(kinds.map((kind) => counts[kind + offset])));
    return { count, mispredicts, accuracy: ratio(count - mispredicts, count) };
  };
  const conditional = counts[BranchCount.Conditional];
  return {
    cpi: ratio(sum(slots) / width, instructions),
    causes: STALL_NAMES.map((name, stall) => ({
      name,
      cycles: slots[stall] / width,
      cpi: ratio(slots[stall] / width, instructions),
    })),
    branches: {
      ...branchesOf(BranchCount.Conditional, BranchCount.Jumps, BranchCount.Returns),
      conditional: branchesOf(BranchCount.Conditional),
      jumps: branchesOf(BranchCount.Jumps),
      returns: branchesOf(BranchCount.Returns),
      directionAccuracy: ratio(conditional - counts[BranchCount.WrongDirections], conditional),
    },
    forwardedLoads,
  };
}

export function describePredictor({ kind, rule, rivals }: PredictorSpec): string {
  const name = /^[gp]a[gsp]$/.test(kind) ? kind.slice(0, 2).toUpperCase() + kind[2] : kind;
  if (rivals.length > 0) return `tournament of ${rivals.map(describePredictor).join(' and ')}`;
  return kind === 'static' ? `static, ${rule}` : name;
}

export function describeCore({ model, pipeline }: CoreSpec): string {
  return model === 'in-order'
    ? `in order, ${pipeline?.stages ?? 0} stages`
    : `out of order, ${pipeline?.width ?? 0} wide`;
}

export const whyNoPipeline = ({ model, insteadOf }: { model: string; insteadOf?: string }): string | undefined =>
  insteadOf &&
  `This trace has only addresses, so it ran as ${model}; ${insteadOf} needs a RISC-V program or a ChampSim trace`;

export function pipelineLines({ cpi, causes, branches }: PipelineReport, core: CoreSpec): string[] {
  if (cpi === null) return [];
  const parts = causes
    .filter(({ cycles }) => cycles > 0)
    .map((cause) => `${cause.name} ${cause.cpi?.toFixed(3) ?? ''}`);
  const predictor = core.pipeline ? describePredictor(core.pipeline.predictor) : '';
  const accuracy = `${formatPercent(branches.accuracy)} of ${formatCount(branches.count)} predicted (${predictor}); ${formatCount(branches.mispredicts)} mispredicted`;
  return [
    `CPI     ${formatDecimal(cpi)} (${describeCore(core)}): ${parts.join(', ')}`,
    ...(branches.count > 0 ? [`Branch  ${accuracy}`] : []),
  ];
}
