/** The long form of the samplers' joint-distribution test: `npm run bench -- geweke [CHAINS]`. */
import { Z_LIMIT } from '../packages/model/test/support/geweke';
import { SUBJECTS } from '../packages/model/test/support/subjects';

const chains = Number(process.argv[2] ?? 10_000);
const plantedChains = Math.ceil(chains / 10);

console.log(`The worst drift in standard errors, over ${chains} chains (${plantedChains} with a planted fault).`);
console.log(`A correct sampler stays under ${Z_LIMIT}.\n`);
for (const subject of SUBJECTS) {
  const { statistic, z } = subject.worstDrift(chains);
  const planted = subject.metropolisSteps.map((step) => ({ step, z: subject.worstDrift(plantedChains, step).z }));
  console.log(`${subject.name}: ${z.toFixed(1)} (${statistic})`);
  for (const fault of planted) console.log(`  wrong ratio in ${fault.step}: ${fault.z.toFixed(1)}`);
  if (!(z < Z_LIMIT) || planted.some((fault) => !(fault.z > Z_LIMIT))) process.exitCode = 1;
}
