/** A scan's likelihood for its slope and level: a mixture over unwrappings and over the strength of its echoes. */
import { condense, type Mixture } from '../signal';
import { best, logSumExp } from '../statistics';
import { EchoProcess } from './echo-process';
import { likelyPowers, POWER_RATIO, powerLogPrior, type Sign, type SiteEchoes, standardise, withPower } from './echoes';
import type { ReadyChannel } from './noise';

export interface SlopeFit {
  mixture: Mixture;
  /** The likeliest single fit, and its place among the powers. */
  process: EchoProcess;
  powerStep: number;
}

export function fitSlope(
  channels: readonly ReadyChannel[],
  echoes: SiteEchoes,
  sign: Sign,
  useAmplitude: boolean,
): SlopeFit {
  const standard = standardise(channels, sign, echoes.tuning);
  const fits = likelyPowers((powerStep) => {
    const process = new EchoProcess(standard, withPower(echoes, echoes.power * POWER_RATIO ** powerStep), useAmplitude);
    const shared = process.amplitudeLogDensity + powerLogPrior(powerStep);
    const logWeights = process.unwrappings.map(({ logWeight }) => logWeight + shared);
    return { process, powerStep, logWeights, logWeight: logWeights[0] };
  });
  const total = logSumExp(fits.flatMap(({ logWeights }) => logWeights));
  const parts = fits.flatMap(({ process, logWeights }) =>
    process.signals().map((signal, i) => ({ ...signal, weight: Math.exp(logWeights[i] - total) })),
  );
  const { process, powerStep } = best(fits, ({ logWeight }) => logWeight);
  const widthM = Math.sqrt(best(parts, (part) => part.weight).slopeVariance);
  return { mixture: condense(parts, widthM), process, powerStep };
}
